"""The calls that integrate."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

from mpmath import mp

from . import _engine
from ._numbers import bits_for, from_decimal
from ._problem import checked_options, formula_request, is_function, request, text_of, traced
from ._results import Curve, Grade, IntegrationError, Point, Result, Study, result_of
from ._sampling import sample

_FOR_SAMPLING = {"digits", "breaks", "via", "complex", "timeout", "max_evaluations", "require_proof"}
_WITHOUT_EFFECT_ON_SAMPLING = {"prove", "explain", "threads", "var", "let"}
_MPMATH_HINTS = {"method", "maxdegree", "verbose"}
_INNER_GUARD_DIGITS = 3
_MOST_ORDERS = 100_000


def _as_number(point: Any, options: dict[str, Any]) -> Any:
    """A float or an mpf stays as it is. Any other limit gets ample digits, as f may be singular there."""
    digits = options.get("digits", 30) + 6
    if isinstance(point, (int, float, complex, mp.mpf, mp.mpc)):
        return mp.convert(point)
    text = text_of(point)
    if text.strip("+- ").lower() in ("inf", "oo", "infinity"):
        return -mp.inf if "-" in text else mp.inf
    given = {"integrand": text, "lower": "0", "upper": "1", "digits": 2 * digits, "let": options.get("let", {})}
    return result_of(_engine.integrate({**given, "var": "unused"})).value


def _sampled(f: Any, a: Any, b: Any, reason: str, options: dict[str, Any]) -> Result:
    for name in options.keys() - _FOR_SAMPLING - _WITHOUT_EFFECT_ON_SAMPLING:
        raise ValueError(f"{name} needs a formula, and the callable cannot be traced, since {reason}")
    lower, upper = _as_number(a, options), _as_number(b, options)
    breaks = sorted(_as_number(point, options) for point in options.get("breaks", []))
    if breaks and ("via" in options or not min(lower, upper) <= breaks[0] <= breaks[-1] <= max(lower, upper)):
        raise ValueError("break points must lie between real limits")
    corners = [_as_number(point, options) for point in options.get("via", [])]
    return sample(f, [lower, *(breaks[::-1] if breaks and upper < lower else breaks), *corners, upper], reason, options)


def integrate(f: Any, a: Any = None, b: Any = None, **options: Any) -> Result:
    """The integral of f, which is text, a SymPy expression or a callable, from a to b; or the whole integral f.

    The options are the program's, such as digits=100, let={"s": "1/3"}, breaks=[0] and principal_value=True.
    Raises ValueError for bad input. Any other outcome is in the result's status.
    """
    options = checked_options(options)
    given = request(f, a, b, options)
    if isinstance(given, str):
        return _sampled(f, a, b, given, options)
    try:
        return result_of(_engine.integrate(given))
    except ValueError as refusal:
        if not is_function(f) or not str(refusal).startswith(("the integrand", "the parameter part_")):
            raise
        cause = str(refusal).partition(": ")[2].partition(";")[0].partition("\n")[0]
    return _sampled(f, a, b, f"its formula is not read ({cause})", options)


def _along(f: Any, points: Sequence[Any], options: dict[str, Any]) -> Result:
    inner = points[1:-1]
    try:
        is_path = not (
            all(p <= q for p, q in itertools.pairwise(points)) or all(p >= q for p, q in itertools.pairwise(points))
        )
    except TypeError:  # Complex numbers and formulas have no order.
        is_path = not any(isinstance(point, str) for point in points)
    options = {**options, "via" if is_path else "breaks": inner} if inner else options
    found = integrate(f, points[0], points[-1], **options)
    if found.status == "undefined" and not found.sampled:  # mpmath goes on in complex numbers.
        return integrate(f, points[0], points[-1], **{**options, "complex": True})
    return found


def _iterated(f: Any, intervals: Sequence[Sequence[Any]], options: dict[str, Any]) -> Result:
    names = ["x", "y", "z"][: len(intervals)]
    if len(intervals) == 1:
        return _along(f, intervals[0], options)
    found = traced(f, names, options) if is_function(f) else (text_of(f), {})
    if not isinstance(found, str):
        text = found[0]
        for name, points in reversed(list(zip(names, intervals, strict=True))[1:]):
            text = "+".join(f"integral({text},{name},{text_of(p)},{text_of(q)})" for p, q in itertools.pairwise(points))
        return _along(text, intervals[0], {**options, "var": "x"})

    def inner(x: Any) -> Any:
        fixed = mp.convert(x)  # A symbol fails here, so that the outer integral is sampled too.
        finer = {**options, "digits": options["digits"] + _INNER_GUARD_DIGITS}
        return _value(_iterated(lambda *rest: f(fixed, *rest), intervals[1:], finer))

    return _along(inner, intervals[0], options)


def _value(found: Result) -> Any:
    if found.status not in ("converged", "zero"):
        raise IntegrationError(found)
    return found.value


def quad(f: Any, *intervals: Iterable[Any], error: bool = False, **options: Any) -> Any:
    """In place of mpmath.quad: the integral over one to three intervals, to mp.dps digits, and with `error` its error.

    An interval may list points between its limits. Raises IntegrationError if the digits are not reached.
    """
    lists = [list(points) for points in intervals]
    if not 1 <= len(lists) <= 3 or min(map(len, lists)) < 2:
        raise ValueError("quad takes one to three intervals, each with two points or more")
    options = {"digits": mp.dps, **{name: value for name, value in options.items() if name not in _MPMATH_HINTS}}
    digits = checked_options(options)["digits"]
    # One digit more fills the bits that mpmath keeps beyond mp.dps.
    found = _iterated(f, lists, {**options, "digits": digits + 1})
    exact = found.value if found.digits >= digits and not options.get("require_proof") else _value(found)
    with mp.workprec(max(mp.prec, bits_for(digits))):
        value = +exact
        return (value, found.error + abs(value - exact)) if error else value


def antiderivative(
    f: Any, a: Any = None, b: Any = None, at: Iterable[Any] | None = None, *, grid: int | None = None, **options: Any
) -> list[Result]:
    """The integral from a to each point of `at`, or to each of `grid` equally spaced points, from one solve."""
    if (at is None) == (grid is None):
        raise ValueError("give the points either with at or with grid")
    given = formula_request(f, a, b, options)
    points = [text_of(point) for point in at] if at is not None else _engine.grid(given, grid or 0)
    found = [result_of(each) for each in _engine.antiderivative(given, points)]
    return found if len(found) == len(points) else found * len(points)


def check(
    f: Any, a: Any = None, b: Any = None, value: Any = None, *, tolerance: Any = "1e-13", **options: Any
) -> Grade:
    """Grades `value`, a number or a closed form. For a whole integral the call is check(integral, value)."""
    if b is None and value is None:
        a, value = None, a
    claimed = None if value is None else text_of(value)
    found = _engine.check(formula_request(f, a, b, options), claimed, text_of(tolerance))
    for name in ("relative_error", "reference_with_double_inputs"):
        found[name] = found[name] and from_decimal(found[name])
    return Grade(result_of(found.pop("reference")), **found)


def study(
    f: Any,
    a: Any = None,
    b: Any = None,
    *,
    methods: Iterable[str] = (),
    orders: Iterable[int] = range(4, 61),
    reference: Any = None,
    **options: Any,
) -> Study:
    """The error of the methods "gauss", "de" and "collocation" at each order, and the law that fits it."""
    rising = sorted(set(itertools.islice(orders, _MOST_ORDERS + 1)))
    if not rising or not all(n == int(n) and 1 <= n <= _MOST_ORDERS for n in rising):
        raise ValueError("orders must be whole numbers from 1 to 100,000")
    names = methods.split(",") if isinstance(methods, str) else list(methods)
    if "auto" in names or "method" in options:
        raise ValueError("methods lists any of gauss, de and collocation")
    exact = None if reference is None else text_of(reference)
    found = _engine.study(formula_request(f, a, b, options), names, [int(n) for n in rising], exact)
    curves = []
    for curve in found["methods"]:
        points = [Point(n, cost, from_decimal(text), log) for n, cost, text, log in curve.pop("points")]
        curves.append(Curve(points=points, **curve))
    return Study(result_of(found["reference"]), curves)


class Problem:
    """The arguments of `integrate`, kept for later. It pickles; a callable that can be traced is kept as its text."""

    def __init__(self, f: Any, a: Any = None, b: Any = None, **options: Any) -> None:
        given = request(f, a, b, checked_options(options))
        if not isinstance(given, str):
            f, a, b, options = given.pop("integrand"), given.pop("lower", None), given.pop("upper", None), given
        self.f, self.a, self.b, self.options = f, a, b, options

    def integrate(self) -> Result:
        return integrate(self.f, self.a, self.b, **self.options)

    def __repr__(self) -> str:
        return f"Problem({self.f!r}, {self.a!r}, {self.b!r}, **{self.options!r})"
