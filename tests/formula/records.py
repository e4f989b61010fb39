"""Writes records.tsv: values of every record by mpmath, at seeded points. Run it after adding a record."""

import random
from fractions import Fraction
from pathlib import Path

import mpmath as mp
from mpmath import exp, gamma, log, pi, rgamma, sqrt

mp.mp.dps = 120
rows = ["name\targuments\timaginary part of the last\treal\timaginary"]

# Ranges of the last argument. Each gives one real point; some of them give a complex point too.
POSITIVE = [(0.01, 0.24), (0.3, 3), (3.1, 12), (50, 120)]
NEGATIVE = [(-b, -a) for a, b in POSITIVE]
LINE = NEGATIVE + POSITIVE
UNIT = [(-0.99, -0.76), (-0.7, 0), (0, 0.24), (0.3, 0.7), (0.76, 0.99)]
BELOW_ONE = NEGATIVE[1:] + UNIT[1:]
FAR = [(4, 9), (10, 40), (60, 400)]


def real(fraction):
    return mp.mpf(fraction.numerator) / fraction.denominator


def add(name, function, ranges=LINE, parameters=("",), exact="", is_complex=True):
    """Each item of `parameters` is a list of fractions. `exact` lists last arguments at which a record may simplify."""
    choose = random.Random(name)
    for listed in parameters:
        given = [Fraction(item) for item in listed.split()]
        points = [(Fraction(round(choose.uniform(a, b) * 2048) * 2 + 1, 4096), 0) for a, b in ranges]
        if is_complex:
            points += [(x, x * Fraction(choose.choice([-5, -3, 2, 4]), 16)) for x, _ in choose.sample(points, 2)]
        for x, y in points + [(Fraction(item), 0) for item in exact.split()]:
            value = mp.mpc(function(*map(real, given), mp.mpc(real(x), real(y)) if y else real(x)))
            assert y or abs(value.imag) <= 1e-40 * abs(value), (name, listed, x)
            parts = [mp.nstr(part, 24) for part in (value.real, value.imag if y else 0)]
            rows.append("\t".join([name, " ".join(map(str, [*given, x])), str(y), *parts]))


def constant(name, value):
    rows.append(f"{name}\t\t0\t{mp.nstr(+value, 24)}\t0")


for name in "pi e euler".split():
    constant(name, getattr(mp, name))

for name in "exp expm1 sin cos tan sec atan sinc sinh cosh tanh sech asinh".split():
    add(name, getattr(mp, name), exact="0 1")
for name in "csc cot csch coth".split():
    add(name, getattr(mp, name), POSITIVE)
for name in "sqrt log log1p log10".split():
    add(name, getattr(mp, name), POSITIVE, exact="1")
add("log2", lambda x: log(x, 2), POSITIVE)
add("cbrt", lambda x: mp.sign(x) * mp.cbrt(abs(x)), is_complex=False)
add("^", lambda b, x: x**b, POSITIVE, ["1/2", "-7/3", "4"], "1 64")
add("asin", mp.asin, UNIT, exact="0 1/2 1 -1")
add("acos", mp.acos, UNIT, exact="0 1")
add("atanh", mp.atanh, UNIT)
add("acosh", mp.acosh, [(1.01, 1.24), *FAR], exact="1")

for name, function in {"abs": abs, "sign": mp.sign, "floor": mp.floor, "ceil": mp.ceil}.items():
    add(name, function, exact="0 -2", is_complex=False)
add("min", min, parameters=["1/3"], is_complex=False)
add("max", max, parameters=["1/3"], is_complex=False)
add("select", lambda c, a, b: a if c > 0 else b, POSITIVE, ["1 5", "0 5"], is_complex=False)

add("erf", mp.erf, exact="0")
add("erfc", mp.erfc, exact="0")
add("ei", mp.ei)

add("gamma", gamma, exact="1 6")
add("lgamma", lambda x: mp.loggamma(x) if x.imag else log(abs(gamma(x))), exact="1 2")
add("digamma", mp.digamma, exact="1 5")
add("polygamma", mp.psi, parameters=["0", "2"])
add("lgamma_scaled", lambda x: 12 * x * (mp.loggamma(x) - (x - 0.5) * log(x) + x - log(2 * pi) / 2), POSITIVE)
add("digamma_scaled", lambda x: 12 * x**2 * (log(x) - 1 / (2 * x) - mp.digamma(x)), POSITIVE)

add("zeta", mp.zeta, exact="0 2")
add("zeta_regular", lambda k, x: mp.zeta(x, 1, k) - (-1) ** k * gamma(k + 1) / (x - 1) ** (k + 1), LINE[:3] + POSITIVE, ["0", "2"])
add("zeta_scaled", lambda x: 2**x * mp.zeta(x, 2), FAR[:2])


def bessel_regular(sign):
    return lambda v, x: mp.nsum(lambda k: (sign * x * x / 4) ** k * rgamma(k + 1) * rgamma(v + k + 1), [0, 400])


def by_order(sign):
    step = mp.mpf(10) ** -30
    return lambda v, x: (bessel_regular(sign)(v + step, x) - bessel_regular(sign)(v - step, x)) / (2 * step)


for name in "besselj bessely besseli besselk".split():
    add(name, getattr(mp, name), POSITIVE, ["0", "3", "-1", "-7/3"])
for letter, sign in ("j", -1), ("i", 1):
    add(f"bessel{letter}_regular", bessel_regular(sign), LINE[2:], ["1", "1/3", "-5/2"], "0")
    add(f"bessel{letter}_by_order", by_order(sign), POSITIVE[:3], ["0", "-2"])
add("besseli_scaled", lambda v, x: sqrt(2 * pi * x) * exp(-x) * mp.besseli(v, x), FAR, ["0", "4/3"])

add("airyai", mp.airyai)
add("airyai_prime", lambda x: mp.airyai(x, 1))
add("airybi", mp.airybi)
add("airybi_prime", lambda x: mp.airybi(x, 1))


def scaled_u(a, b, z):
    return z**a * mp.hyperu(a, b, z)


def mirrored_u(a, b, z):
    """By the connection formula for 1F1(b - a, b, z)."""
    recessive = mp.cospi(b - a) * z ** (a - b) * scaled_u(b - a, b, z) * rgamma(a)
    return (mp.hyp1f1(b - a, b, z) * rgamma(b) - recessive) * gamma(b - a) * exp(-z) * z**a


KUMMER = ["1/2 1", "5/6 5/3", "5/2 1/3"]
add("kummer_scaled", scaled_u, FAR, KUMMER)
add("kummer_even", lambda a, b, z: (scaled_u(a, b, -1j * z) + scaled_u(a, b, 1j * z)) / 2, FAR, KUMMER)
add("kummer_odd", lambda a, b, z: (scaled_u(a, b, -1j * z) - scaled_u(a, b, 1j * z)) / 2j, FAR, KUMMER)
add("kummer_mirrored", mirrored_u, FAR, KUMMER)

add("ellipk", mp.ellipk, BELOW_ONE, exact="0")
add("ellipe", mp.ellipe, BELOW_ONE, exact="0")
add("ellipk_regular", lambda t: mp.ellipk(1 - t) + mp.ellipk(t) * log(t) / pi, UNIT[2:4])
add("ellipe_regular", lambda t: mp.ellipe(1 - t) + (mp.ellipk(t) - mp.ellipe(t)) * log(t) / pi, UNIT[2:4])

add("lambertw", mp.lambertw, [(-0.367, -0.3), (-0.2, 0), *POSITIVE], exact="0")

Path(__file__).with_suffix(".tsv").write_text("\n".join(rows) + "\n")
