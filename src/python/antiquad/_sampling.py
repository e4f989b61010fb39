"""Integrals of callables that can only be sampled, such as those written with mpmath's functions."""

import itertools
import math
import time
from collections.abc import Callable
from typing import Any

from mpmath import mp

from . import _engine
from ._numbers import Binary, bits_for, from_binary, to_binary
from ._results import Result

_GUARD_DIGITS = 6  # For the rounding of the samples and of their sum.
_FLOAT_DIGITS = 15
_ATTEMPTS = 3  # Each further one has the digits that cancelled in the one before.
_MOST_EVALUATIONS = 100_000


class _Restart(Exception):
    """The samples showed that the integrand is complex, or has only the digits of a float."""


class _TimeIsUp(Exception):
    pass


class _Sampler:
    def __init__(self, f: Callable[[Any], Any], deadline: float, is_complex: bool) -> None:
        self.f, self.deadline, self.is_complex = f, deadline, is_complex
        self.gives_floats = False
        self.evaluations = 0
        self.bits = 0
        self.line: tuple[Any, Any] | None = None  # The start and the step of a complex segment.

    def __call__(self, point: Binary) -> list[Binary]:
        if time.monotonic() > self.deadline:
            raise _TimeIsUp
        self.evaluations += 1
        bits = max(self.bits, 4 * len(point[0]))
        if bits != mp.prec:
            mp.prec = bits
        x = from_binary(point)
        value = self.f(x if self.line is None else self.line[0] + self.line[1] * x)
        if type(value) is not mp.mpf or self.line is not None:
            value = self._converted(value)
        if self.is_complex:
            return [to_binary(value.real._mpf_), to_binary(value.imag._mpf_)]
        return [to_binary(value._mpf_)]

    def _converted(self, value: Any) -> Any:
        # A float like 0.0 or 0.5 in one branch is exact.
        is_rounded = isinstance(value, (float, complex)) and not all(
            (1024.0 * p).is_integer() for p in (value.real, value.imag)
        )
        value = mp.convert(value) if self.line is None else mp.convert(value) * self.line[1]
        if (is_rounded and not self.gives_floats) or (value.imag and not self.is_complex):
            self.gives_floats |= is_rounded
            self.is_complex |= bool(value.imag)
            raise _Restart
        return value if self.is_complex else value.real

    def segment(self, a: Any, b: Any, digits: int, most: int) -> tuple[Any, Any, str, str]:
        self.line = (a, mp.fsub(b, a, exact=True)) if a.imag or b.imag else None
        ends = [to_binary(end.real._mpf_) for end in ((a, b) if self.line is None else (mp.zero, mp.one))]
        working = _FLOAT_DIGITS + 1 if self.gives_floats else digits + _GUARD_DIGITS
        self.bits = bits_for(working) + 8
        wanted = None if self.gives_floats else digits
        parts, error, status, message = _engine.sample(self, ends[0], ends[1], working, wanted, most, self.is_complex)
        mp.prec = self.bits
        value = mp.mpc(*map(from_binary, parts)) if self.is_complex else from_binary(parts[0])
        return value, from_binary(error), status, message

    def path(self, points: list[Any], digits: int, most: int) -> tuple[Any, Any, str, str]:
        total, error, statuses, message = mp.zero, mp.zero, set(), ""
        for a, b in itertools.pairwise(points):
            try:
                value, part_error, status, note = self.segment(a, b, digits, max(most - self.evaluations, 1))
            except _Restart:
                return self.path(points, digits, most)
            if status == "invalid":
                raise ValueError(note)
            total, error, message = total + value, error + part_error, message or note
            statuses.add(status)
        worst = next(
            each for each in ("undefined", "divergent", "not_converged", "converged", "zero") if each in statuses
        )
        return total, error, worst, message


def _right_digits(value: Any, error: Any, most: int) -> int:
    if not (mp.isfinite(value) and mp.isfinite(error) and value):
        return 0
    if not error:
        return most
    return max(0, min(most, int(mp.floor(mp.log10(abs(value)))) + 1 + int(mp.floor(-mp.log10(2 * error)))))


def sample(f: Callable[[Any], Any], points: list[Any], reason: str, options: dict[str, Any]) -> Result:
    """The integral through `points`, which are mpmath's numbers. `reason` says why f was not traced."""
    start = time.monotonic()
    digits, most = options.get("digits", 30), options.get("max_evaluations", _MOST_EVALUATIONS)
    sampler = _Sampler(f, start + options.get("timeout", math.inf), options.get("complex", False))
    value, error, status, message, right, asked = mp.nan, mp.inf, "not_converged", "", 0, digits
    with mp.workprec(mp.prec):  # It restores the precision.
        for _ in range(_ATTEMPTS):
            try:
                value, error, status, message = sampler.path(points, asked, most)
            except _TimeIsUp:
                status, message = "not_converged", "the time limit was reached"
                break
            right = _right_digits(value, error, min(digits, _FLOAT_DIGITS) if sampler.gives_floats else digits)
            if status == "converged" and not right and asked >= 2 * digits:
                status, value, error = "zero", mp.zero, error + abs(value)
            is_cancellation = status == "converged" or "rounding" in message
            if right == digits or sampler.gives_floats or not is_cancellation or status == "zero":
                break
            asked += digits - right + 2
    if right == digits and status == "not_converged":
        status, message = "converged", ""
    if status == "converged" and right < digits and not (sampler.gives_floats and "digits" not in options):
        status = "not_converged"
        message = "the callable gives floats" if sampler.gives_floats else "too many digits cancel"
        message += f", so only {right} digits are known"
    if status == "converged" and options.get("require_proof"):
        status, message = "not_converged", "samples prove nothing"
    if status == "not_converged" and ("weight::" in message or "absolute tolerance" in message):  # Advice for C++
        message = message.partition(": ")[0] + ": write it with antiquad's functions, so that it is analysed"
    has_value = mp.isfinite(value) and status not in ("undefined", "divergent")
    note = f"the callable was sampled, since {reason}; the error is an estimate"
    return Result(
        status,
        value if has_value else None,
        error if has_value and mp.isfinite(error) else None,
        text="0" if status == "zero" else mp.nstr(value, right, strip_zeros=False) if has_value and right else None,
        digits=right,
        sampled=True,
        evaluations=sampler.evaluations,
        method="sampling",
        message=f"{message}; {note}" if message else note,
        seconds=time.monotonic() - start,
    )
