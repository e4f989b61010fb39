"""The functions of formulas, made from the engine's own list, for use in callables."""

from collections.abc import Callable
from typing import Any

from mpmath import mp

from . import _engine
from ._tracing import Traced

# Where mpmath has another name, or means something else by this one.
_IN_MPMATH: dict[str, Callable[..., Any]] = {
    "abs": abs,
    "min": min,
    "max": max,
    "mod": lambda a, b: a - b * mp.floor(a / b),
    "log2": lambda x: mp.log(x, 2),
    "cbrt": lambda x: mp.cbrt(x) if mp.im(x) else mp.sign(x) * mp.cbrt(abs(x)),
    "lgamma": lambda x: mp.loggamma(x) if mp.im(x) else mp.re(mp.loggamma(x)),
    "logint": mp.li,
    "round": mp.nint,
    "heaviside": lambda x: (1 + mp.sign(x)) / 2,
    "uppergamma": lambda a, x: mp.gammainc(a, x),
    "lowergamma": lambda a, x: mp.gammainc(a, 0, x),
}


def _function(name: str, description: str) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        for argument in arguments:
            if isinstance(argument, Traced):
                return argument.call(name, *arguments)
        return (_IN_MPMATH.get(name) or getattr(mp, name))(*arguments)

    call.__name__ = call.__qualname__ = name
    call.__module__ = "antiquad"
    call.__doc__ = f"{description}\n\nOf the variable it gives a formula, and of numbers mpmath's value."
    return call


def where(condition: Any, then: Any, otherwise: Any) -> Any:
    """`then if condition else otherwise`, in a form that can be traced."""
    if isinstance(condition, Traced):
        return condition.call("where", condition, then, otherwise)
    return then if condition else otherwise


def by_name() -> dict[str, Any]:
    """The constants are mpmath's."""
    descriptions: dict[str, list[str]] = {}
    constants = {}
    for name, arguments, meaning in _engine.functions():
        if arguments:
            descriptions.setdefault(name, []).append(f"{name}({arguments}): {meaning}.")
        else:
            constants[name] = getattr(mp, name)
    return (
        constants | {name: _function(name, "\n".join(lines)) for name, lines in descriptions.items()} | {"inf": mp.inf}
    )
