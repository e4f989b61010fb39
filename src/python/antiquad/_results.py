"""What the calls answer. All of it pickles."""

import html
import io
import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mpmath import libmp, mp

from ._numbers import from_decimal, with_conversion_error


def _html_table(rows: list[tuple[str, object]]) -> str:
    cells = (f"<tr><th>{name}</th><td>{html.escape(str(value))}</td></tr>" for name, value in rows if value)
    return f"<table>{''.join(cells)}</table>"


@dataclass(repr=False)
class Result:
    """The members are the program's JSON keys. `value` has all its digits, whatever mp.dps is."""

    status: str
    value: Any = None  # An mpf or an mpc
    error: Any = None
    text: str | None = None  # The digits that can be trusted
    digits: int = 0
    proved: bool = False
    sampled: bool = False  # The integrand was a black box, so a peak between its samples may have been missed.
    evaluations: int = 0
    probes: int = 0
    method: str = ""
    message: str = ""
    explanation: list[str] = field(default_factory=list)
    seconds: float = 0.0

    def _verdict(self) -> str:
        return self.status + (", proved" if self.proved else ", estimated" if self.error is not None else "")

    def __repr__(self) -> str:
        return f"<{self._verdict()}: {'; '.join(part for part in (self.text, self.message) if part)}>"

    def _repr_html_(self) -> str:
        error = None if self.error is None else mp.nstr(self.error, 2)
        rows: list[tuple[str, object]] = [("value", self.text), ("error", error), ("status", self._verdict())]
        return _html_table([*rows, ("evaluations", self.evaluations), ("message", self.message)])


def result_of(found: dict[str, Any]) -> Result:
    """From the engine's dictionary."""
    texts = [text for text in (found.pop("value"), found.pop("imag")) if text is not None]
    parts = [from_decimal(text) for text in texts]
    error = found.pop("error")
    if error is not None:
        error = from_decimal(error, libmp.round_up)
        for part, text in zip(parts, texts, strict=True):
            error = with_conversion_error(error, part, text)
    value = mp.make_mpc(tuple(part._mpf_ for part in parts)) if len(parts) == 2 else next(iter(parts), None)
    return Result(value=value, error=error, **found)


class IntegrationError(ArithmeticError):
    """quad did not get the digits. `result` holds what it did get."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"{self.result.status}: {self.result.message}"


@dataclass(frozen=True, repr=False)
class Grade:
    """What `check` found. It is true if the value is within the tolerance."""

    reference: Result
    within_tolerance: bool
    relative_error: Any
    correct_digits: int | None
    ulps: float | None
    reference_with_double_inputs: Any
    explained_by_double_inputs: bool
    message: str

    def __bool__(self) -> bool:
        return self.within_tolerance

    def __repr__(self) -> str:
        return f"<{self.correct_digits} correct digits: {self.message}>"

    def _repr_html_(self) -> str:
        digits = str(self.correct_digits)
        return _html_table([("reference", self.reference.text), ("correct digits", digits), ("verdict", self.message)])


class Point(NamedTuple):
    n: int
    evaluations: int
    value: Any
    log10_error: float


@dataclass(frozen=True)
class Curve:
    name: str
    model: str
    rate: float
    points: list[Point] = field(repr=False)


@dataclass(frozen=True)
class Study:
    """Error against order. A notebook draws it, if Matplotlib is installed."""

    reference: Result
    methods: list[Curve]

    def plot(self, axes: Any = None) -> Any:
        """Draws on Matplotlib's axes, by default the current ones, and returns them."""
        if axes is None:
            from matplotlib import pyplot

            axes = pyplot.gca()
        for curve in self.methods:
            points = [point for point in curve.points if math.isfinite(point.log10_error)]
            label = f"{curve.name}: {curve.model}, rate {curve.rate:.4g}"
            axes.plot([point.n for point in points], [point.log10_error for point in points], ".-", label=label)
        axes.set(xlabel="n", ylabel="log10 of the error")
        axes.legend()
        return axes

    def _repr_svg_(self) -> str | None:
        try:
            from matplotlib.figure import Figure
        except ImportError:
            return None
        figure, drawing = Figure(), io.StringIO()
        self.plot(figure.subplots())
        figure.savefig(drawing, format="svg")
        return drawing.getvalue()
