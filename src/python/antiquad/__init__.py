"""Definite integrals to any number of digits, with proofs.

    >>> antiquad.integrate("exp(-x)/sqrt(x)", 0, 1, digits=20)
    <converged, proved: 1.4936482656248540508>

The functions of formulas are here too, as antiquad.exp and so on. A callable that is written with them is analysed.
"""

from typing import Any

from . import _functions
from ._calls import Problem, antiderivative, check, integrate, quad, study
from ._functions import where
from ._results import Grade, IntegrationError, Result, Study

__all__ = [
    "Grade",
    "IntegrationError",
    "Problem",
    "Result",
    "Study",
    "antiderivative",
    "check",
    "integrate",
    "quad",
    "study",
    "where",
]

_FUNCTIONS = _functions.by_name()


def __getattr__(name: str) -> Any:
    if name not in _FUNCTIONS:
        raise AttributeError(f"module 'antiquad' has no attribute '{name}'")
    return _FUNCTIONS[name]


def __dir__() -> list[str]:
    return [*__all__, *_FUNCTIONS]
