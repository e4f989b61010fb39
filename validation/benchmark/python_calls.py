"""Times the installed Python package: text beside the engine's own time, and antiquad.quad beside mpmath.quad."""

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import antiquad
import mpmath
from mpmath import atan, besselj, cos, exp, gamma, inf, log, mp, sin, sqrt

# Text, the same with mpmath's functions, and the limits.
INTEGRALS: list[tuple[str, Callable[[Any], Any], Any, Any]] = [
    ("exp(-x)/sqrt(x)", lambda x: exp(-x) / sqrt(x), 0, 1),
    ("x*log(1+x)", lambda x: x * log(1 + x), 0, 1),
    ("x^2*atan(x)", lambda x: x**2 * atan(x), 0, 1),
    ("exp(x)*cos(x)", lambda x: exp(x) * cos(x), 0, 2),
    ("sqrt(x)*log(x)", lambda x: sqrt(x) * log(x), 0, 1),
    ("sqrt(1-x^2)", lambda x: sqrt(1 - x**2), 0, 1),
    ("log(x)/(1+x)", lambda x: log(x) / (1 + x), 0, 1),
    ("log(x)*log(1-x)", lambda x: log(x) * log(1 - x), 0, 1),
    ("exp(-x^2)", lambda x: exp(-(x**2)), 0, inf),
    ("x^3/(exp(x)-1)", lambda x: x**3 / mpmath.expm1(x), 0, inf),
    ("sin(x^2)", lambda x: sin(x**2), 0, 3),
    ("besselj(0,x)", lambda x: besselj(0, x), 0, 5),
    ("gamma(x)", gamma, 1, 2),
]


def least_time(call: Callable[[], object], repeats: int) -> float:
    """Of the processor, in seconds, after one call to fill the caches."""
    times = []
    for _ in range(repeats + 1):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times[1:])


def text_overhead(text: str, a: Any, b: Any) -> float:
    whole, engine = [], []
    for _ in range(20):
        start = time.perf_counter()
        engine.append(antiquad.integrate(text, a, b, digits=100).seconds)
        whole.append(time.perf_counter() - start)
    return min(whole) / min(engine)


def main() -> None:
    overheads = [text_overhead(text, a, b) for text, _, a, b in INTEGRALS]
    print(f"text at 100 digits: {statistics.geometric_mean(overheads):.2f} times the engine's time")
    for mp.dps in (15, 30, 100):
        gains = [
            least_time(partial(mpmath.quad, f, [a, b]), 2) / least_time(partial(antiquad.quad, f, [a, b]), 2)
            for _, f, a, b in INTEGRALS
        ]
        mean = statistics.geometric_mean(gains)
        print(f"quad at {mp.dps} digits: {mean:.1f} times mpmath's speed, from {min(gains):.1f} to {max(gains):.1f}")


if __name__ == "__main__":
    main()
