"""Runs a callable once on a symbol, so that it leaves its formula behind."""

import operator
from collections.abc import Callable
from typing import Any, NoReturn

from ._numbers import number_text

_LONGEST_INLINE = 2000  # Characters. A longer part becomes a parameter, so that using it twice does not double it.
_SUM, _PRODUCT, _ATOM = range(3)

_OPERATORS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "true_divide": operator.truediv,
    "negative": operator.neg,
    "positive": operator.pos,
    "reciprocal": lambda x: 1 / x,
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "logical_and": operator.and_,
    "logical_or": operator.or_,
}


class Tape:
    """What the values of one run share."""

    def __init__(self, can_name_parts: bool) -> None:
        self.can_name_parts = can_name_parts  # A parameter cannot use the variable of an inner integral.
        self.parameters: dict[str, str] = {}
        self.refusal = ""  # Kept, since the callable may catch the exception and go on.

    def refuse(self, reason: str) -> NoReturn:
        self.refusal = reason
        raise TypeError(reason)


def _binary(sign: str, strength: int, reflected: bool = False) -> Callable[["Traced", Any], "Traced"]:
    def apply(self: "Traced", other: Any) -> "Traced":
        left, right = (self.lifted(other), self) if reflected else (self, self.lifted(other))
        if strength == _ATOM:
            return Traced(self.tape, f"({left.at_least(_ATOM)}{sign}{right.at_least(_ATOM)})")
        return Traced(self.tape, f"{left.at_least(strength)}{sign}{right.at_least(strength + 1)}", strength)

    return apply


class Traced:
    """Stands for a value that is not known yet."""

    def __init__(self, tape: Tape, text: str, strength: int = _ATOM) -> None:
        if len(text) > _LONGEST_INLINE and tape.can_name_parts:
            name = f"part_{len(tape.parameters)}"
            tape.parameters[name], text, strength = text, name, _ATOM
        elif len(text) > 100 * _LONGEST_INLINE:
            tape.refuse("its formula is too long")
        self.tape, self.text, self.strength = tape, text, strength

    def at_least(self, strength: int) -> str:
        return self.text if self.strength >= strength else f"({self.text})"

    def lifted(self, value: Any) -> "Traced":
        if isinstance(value, Traced):
            return value if value.tape is self.tape else self.tape.refuse("it holds the variable of another integral")
        text = number_text(value)
        if text is None:
            raise TypeError(f"it computes with a {type(value).__name__}")
        return Traced(self.tape, text, _ATOM if text.isalnum() else _SUM)

    def call(self, name: str, *arguments: Any) -> "Traced":
        return Traced(self.tape, f"{name}({', '.join(self.lifted(each).text for each in arguments)})")

    __add__, __radd__ = _binary("+", _SUM), _binary("+", _SUM, True)
    __sub__, __rsub__ = _binary("-", _SUM), _binary("-", _SUM, True)
    __mul__, __rmul__ = _binary("*", _PRODUCT), _binary("*", _PRODUCT, True)
    __truediv__, __rtruediv__ = _binary("/", _PRODUCT), _binary("/", _PRODUCT, True)
    __pow__, __rpow__ = _binary("^", _ATOM), _binary("^", _ATOM, True)
    __lt__, __le__ = _binary("<", _ATOM), _binary("<=", _ATOM)
    __gt__, __ge__ = _binary(">", _ATOM), _binary(">=", _ATOM)
    __and__, __or__ = _binary(" and ", _ATOM), _binary(" or ", _ATOM)

    def __eq__(self, other: object) -> Any:
        return _binary("==", _ATOM)(self, other)

    def __ne__(self, other: object) -> Any:
        return _binary("!=", _ATOM)(self, other)

    def __hash__(self) -> int:
        self.tape.refuse("it looks x up")

    def __neg__(self) -> "Traced":
        return Traced(self.tape, f"-{self.at_least(_PRODUCT)}", _SUM)

    def __pos__(self) -> "Traced":
        return self

    def __abs__(self) -> "Traced":
        return self.call("abs", self)

    def __bool__(self) -> bool:
        self.tape.refuse("it branches on x; antiquad.where(x < 1, a, b) can be traced")

    def __float__(self) -> float:
        self.tape.refuse("it makes a float of x, as the module math does")

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """NumPy's and SciPy's functions. The engine knows what their names mean."""
        if method != "__call__" or options:
            return NotImplemented
        if ufunc.__name__ in _OPERATORS:
            return _OPERATORS[ufunc.__name__](*map(self.lifted, inputs))
        return self.call(f"numpy.{ufunc.__name__}", *inputs)

    def __array_function__(self, function: Any, _types: Any, arguments: Any, options: Any) -> Any:
        if options or function.__name__ not in ("where", "sinc"):
            return NotImplemented
        return self.call(f"numpy.{function.__name__}", *arguments)


def trace(f: Callable[..., Any], variables: list[str]) -> tuple[str, dict[str, str]] | str:
    """The formula of f and the parameters that it uses; or else why there is none."""
    tape = Tape(can_name_parts=len(variables) == 1)
    symbols = [Traced(tape, name) for name in variables]
    try:
        value = f(*symbols)
    except (TypeError, AttributeError, ValueError, NotImplementedError) as failure:  # Any true fault comes again.
        return tape.refusal or f"it cannot take a symbol ({type(failure).__name__})"
    if tape.refusal or not isinstance(value, Traced) or value.tape is not tape:
        return tape.refusal or "its value is not made from x by operators and functions"
    return value.text, tape.parameters
