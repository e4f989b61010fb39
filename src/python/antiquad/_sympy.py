"""SymPy's expressions as formulas. SymPy itself is imported only by those who use it."""

import sys
from typing import Any

from ._numbers import number_text

_CONSTANTS = {
    "Pi": "pi",
    "Exp1": "e",
    "EulerGamma": "euler",
    "Catalan": "sympy.catalan",
    "GoldenRatio": "((1+sqrt(5))/2)",
    "ImaginaryUnit": "%i",
    "Infinity": "inf",
    "NegativeInfinity": "-inf",
    "BooleanTrue": "True",
}
_JOINTS = {"Add": " + ", "Mul": "*", "Pow": "^", "And": " and ", "Or": " or "}


def is_sympy(value: Any) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def sympy_text(node: Any) -> str:
    kind = type(node).__name__
    if kind in _CONSTANTS:
        return _CONSTANTS[kind]
    if node.is_Symbol:
        return str(node)
    if node.is_Rational:
        return f"({number_text(node.p)}/{number_text(node.q)})" if node.q != 1 else f"({number_text(node.p)})"
    if node.is_Float:
        return f"({number_text(node)})"
    if kind == "hyper":
        parts = ", ".join(map(sympy_text, [*node.ap, *node.bq, node.argument]))
        return f"sympy.hyp{len(node.ap)}f{len(node.bq)}({parts})"
    if kind == "Heaviside":  # Its second argument is the value at one point.
        return f"sympy.Heaviside({sympy_text(node.args[0])})"
    arguments = [sympy_text(each) for each in node.args]
    if kind in _JOINTS or node.is_Relational:
        return f"({(_JOINTS.get(kind) or node.rel_op).join(arguments)})"
    if kind in ("Tuple", "ExprCondPair"):
        return f"({', '.join(arguments)})"
    if any(each.__name__ == "AppliedUndef" for each in type(node).__mro__):
        raise ValueError(f"the function {kind} has no definition")
    return f"sympy.{kind}({', '.join(arguments)})"
