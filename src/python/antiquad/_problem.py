"""An integral in any of its forms, and the dictionary of text that the engine takes for it."""

import difflib
import numbers
import re
import warnings
from typing import Any

from mpmath import mp

from . import _engine
from ._numbers import bits_for, number_text
from ._sympy import is_sympy, sympy_text
from ._tracing import trace

_COUNTS = {"digits", "n", "threads", "max_evaluations"}
_FLAGS = {"prove", "require_proof", "explain", "complex", "principal_value", "finite_part"}
_FORMULAS = {"factor", "de_range"}
_LISTS = {"breaks", "via"}
_OPTIONS = _COUNTS | _FLAGS | _FORMULAS | _LISTS | {"var", "type", "method", "let", "timeout"}
_HAS_X = re.compile(r"\bx\b")
_LARGEST_COUNT = 2**31 - 1
_MOST_DIGITS = 100_000


def text_of(value: Any) -> str:
    """A limit, a parameter or an integrand that is no callable."""
    text = value if isinstance(value, str) else sympy_text(value) if is_sympy(value) else number_text(value)
    if text is None:
        raise ValueError(f"a number, a formula or a SymPy expression is needed, not a {type(value).__name__}")
    return text.encode(errors="replace").decode()


def _checked(name: str, value: Any) -> Any:
    if name in _COUNTS:
        if not isinstance(value, (int, numbers.Real)) or not 1 <= float(value) < float("inf") or float(value) % 1:
            raise ValueError(f"{name} must be a positive whole number, not {value!r}")
        return min(int(float(value)), _LARGEST_COUNT)
    if name == "timeout":
        if not isinstance(value, numbers.Real) or not float(value) > 0:
            raise ValueError(f"timeout must be a positive number of seconds, not {value!r}")
        return float(value)
    if name == "let":
        if not hasattr(value, "items"):
            raise ValueError("let must be a dictionary of names and their values")
        return {str(key): text_of(each) for key, each in value.items()}
    if name in _LISTS:
        return list(value) if hasattr(value, "__iter__") and not isinstance(value, str) else [value]
    return True if name in _FLAGS else text_of(value) if name in _FORMULAS else str(value)


def checked_options(options: dict[str, Any]) -> dict[str, Any]:
    """Without those that are None or off."""
    for name in options.keys() - _OPTIONS:
        likely = difflib.get_close_matches(name, _OPTIONS, 1)
        raise ValueError(f"there is no option {name}" + (f"; did you mean {likely[0]}?" if likely else ""))
    kept = {n: _checked(n, value) for n, value in options.items() if (value if n in _FLAGS else value is not None)}
    if "principal_value" in kept and "finite_part" in kept:
        raise ValueError("give principal_value or finite_part, not both")
    if kept.get("digits", 1) > _MOST_DIGITS:
        raise ValueError("digits is beyond the limit of 100,000")
    return kept


def is_function(f: Any) -> bool:
    return callable(f) and not is_sympy(f) and number_text(f) is None


def traced(f: Any, variables: list[str], options: dict[str, Any]) -> tuple[str, dict[str, str]] | str:
    """Constants that f computes in mpmath get ample digits, since they are then taken as exact."""
    with mp.workprec(bits_for(2 * options.get("digits", 30) + 20)):
        return trace(f, variables)


def request(f: Any, a: Any, b: Any, options: dict[str, Any]) -> dict[str, Any] | str:
    """What the engine takes; or, for a callable, why it cannot be traced."""
    if (a is None) != (b is None) or (a is None and is_function(f)):
        raise ValueError("give both limits, or a whole integral and neither")
    given: dict[str, Any] = {"let": {}, **options}
    given.update({name: [text_of(each) for each in options[name]] for name in _LISTS & options.keys()})
    if a is not None:
        given.update(lower=text_of(a), upper=text_of(b))
    if is_function(f):
        found = traced(f, [options.get("var", "x")], options)
        return found if isinstance(found, str) else {**given, "integrand": found[0], "let": given["let"] | found[1]}
    given["integrand"] = text_of(f)
    if is_sympy(f):
        free = sorted({str(symbol) for symbol in f.free_symbols} - given["let"].keys())
        if a is not None:
            given.setdefault("var", free[0] if len(free) == 1 else "x")
        for name in free:
            if a is None or name != given["var"]:
                raise ValueError(f"the symbol {name} has no value; give it one with let, or name it as var")
    elif "var" not in given and not _HAS_X.search(given["integrand"]) and (name := _engine.lone_free_name(given) or ""):
        warnings.warn(f"x does not occur, so {name} is taken as the variable", stacklevel=4)
        given["var"] = name
    return given


def formula_request(f: Any, a: Any, b: Any, options: dict[str, Any]) -> dict[str, Any]:
    given = request(f, a, b, checked_options(options))
    if isinstance(given, str):
        raise ValueError(f"this needs a formula, and the callable cannot be traced, since {given}")
    return given
