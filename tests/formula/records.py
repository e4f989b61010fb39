"""Writes records.tsv: values of every record by mpmath, at seeded points. Run it after adding a record."""

import random
from fractions import Fraction
from pathlib import Path

import mpmath as mp
from mpmath import exp, gamma, log, pi, rgamma, sqrt

mp.mp.dps = 90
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


for name in "pi e euler catalan".split():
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
add("acot", mp.acot, exact="0")
add("atan2", mp.atan2, LINE[1:6], ["2/3", "-5", "0"], "0", is_complex=False)
add("atanh", mp.atanh, UNIT)
add("acosh", mp.acosh, [(1.01, 1.24), *FAR], exact="1")

for name, function in {"abs": abs, "sign": mp.sign, "floor": mp.floor, "ceil": mp.ceil}.items():
    add(name, function, exact="0 -2", is_complex=False)
add("frac", mp.frac, exact="-2", is_complex=False)
add("heaviside", lambda x: (1 + mp.sign(x)) / 2, exact="0", is_complex=False)
add("round", mp.nint, is_complex=False)
add("mod", mp.fmod, parameters=["-7/3"], is_complex=False)
add("min", min, parameters=["1/3"], is_complex=False)
add("max", max, parameters=["1/3"], is_complex=False)
add("select", lambda c, a, b: a if c > 0 else b, POSITIVE, ["1 5", "0 5"], is_complex=False)

add("erf", mp.erf, exact="0")
add("erfc", mp.erfc, exact="0")
for name in "erfi fresnels fresnelc".split():
    add(name, getattr(mp, name), exact="0")


def erfinv(x):
    """mpmath's is real. Newton's steps continue it."""
    return mp.findroot(lambda w: mp.erf(w) - x, mp.erfinv(x.real) + 0.01j) if x.imag else mp.erfinv(x)


def erfinv_remainder(v):
    square = mp.findroot(lambda y: log(exp(y) * mp.erfc(sqrt(y))) - y + v * v, v * v)
    return square - v * v + log(pi * v * v) / 2


add("erfinv", erfinv, UNIT[1:4], exact="0 7/8 -63/64 999999/1000000")
add("erfinv_remainder", erfinv_remainder, FAR)

add("ei", mp.ei)
add("si", mp.si, exact="0")
add("shi", mp.shi, exact="0")
add("ci", mp.ci, POSITIVE)
add("chi", mp.chi, POSITIVE)
add("logint", mp.li, POSITIVE)
add("ein", lambda x: x * mp.hyp2f2(1, 1, 2, 2, -x), exact="0")
add("cin", lambda x: x * x * mp.hyp2f3(1, 1, 2, 2, 1.5, -x * x / 4) / 4, exact="0")
add("expint", mp.expint, POSITIVE, ["1", "4", "-2", "7/3"])
add("uppergamma", mp.gammainc, POSITIVE, ["-1/2", "0", "-2", "10/3"])
add("uppergamma", mp.gammainc, LINE[1:6], ["3", "30"], "0")
add("lowergamma", lambda a, x: mp.gammainc(a, 0, x), POSITIVE, ["1/3", "4"])

add("gamma", gamma, exact="1 6 7/2 -5/3")
add("rgamma", rgamma, exact="5/2")
add("factorial", mp.factorial, POSITIVE, exact="0 5")
add("beta", mp.beta, LINE[2:6], ["1/3", "3"], "2")
add("binomial", mp.binomial, LINE[1:6], ["5/2", "5"], "2 7 -1")
add("lgamma", lambda x: mp.loggamma(x) if x.imag else log(abs(gamma(x))), exact="1 2")
add("digamma", mp.digamma, exact="1 5 7/2 -5/3")
add("polygamma", mp.psi, parameters=["0", "2"])
add("lgamma_scaled", lambda x: 12 * x * (mp.loggamma(x) - (x - 0.5) * log(x) + x - log(2 * pi) / 2), POSITIVE)
add("digamma_scaled", lambda x: 12 * x**2 * (log(x) - 1 / (2 * x) - mp.digamma(x)), POSITIVE)

add("zeta", mp.zeta, exact="0 2")
add("zeta", mp.zeta, POSITIVE, ["3", "-1/2", "-3"], "1 4")
add("zeta_derivative", lambda n, x: mp.zeta(x, 1, n), POSITIVE[:3], ["1"])
add("zeta_of_fixed_order", mp.zeta, LINE, ["2", "5"])
add("zeta_of_fixed_order", mp.zeta, POSITIVE, ["1/3", "-5/2"])
add("zeta_scaled", lambda a, x: a**x * mp.zeta(x, a), FAR[:2], ["2", "1/3"])
add("hurwitz_scaled", lambda s, x: (s - 1) * x ** (s - 1) * mp.zeta(s, x), FAR, ["2", "-7/3"])


def zeta_regular(k, a, x):
    return mp.zeta(x, a, k) - (-1) ** k * gamma(k + 1) / (x - 1) ** (k + 1)


def polylog(s, x):
    """By Hurwitz's zeta function where mpmath's series would diverge."""
    if abs(x) < 0.9 or mp.isint(s):
        return mp.polylog(s, x)
    w = mp.log(-x) / (2j * pi)
    return (
        gamma(1 - s)
        / (2 * pi) ** (1 - s)
        * (1j ** mp.mpc(1 - s) * mp.zeta(1 - s, 0.5 + w) + 1j ** mp.mpc(s - 1) * mp.zeta(1 - s, 0.5 - w))
    )


def polylog_regular(s, x):
    return mp.fsum(mp.zeta(s - k) * x**k * rgamma(k + 1) for k in range(120) if s - k != 1)


def fermi_scaled(s, x):
    return -(polylog(s, -exp(x)) + mp.cospi(s) * polylog(s, -exp(-x))) * gamma(s + 1) / x**s


add("zeta_regular", zeta_regular, LINE[:3] + POSITIVE, ["0 1", "2 1", "0 5/3"])
add("polylog", polylog, BELOW_ONE, ["2", "5", "1/2", "-4/3"], "0 -1")
add("polylog", polylog, UNIT[1:3], ["1", "-3"])
add(
    "lerch",
    lambda s, a, x: (polylog(s, x) - mp.fsum(x**k / k**s for k in range(1, int(a)))) / x**a,
    BELOW_ONE,
    ["3/2 3"],
)
add("polylog_regular", polylog_regular, LINE[:2] + POSITIVE[:2], ["3", "1/2"], "0")
add("fermi_scaled", fermi_scaled, [(1, 3), (4, 9)], ["4", "3/2", "-1/3"])
add("fermi_scaled", fermi_scaled, FAR[1:], ["5/2"], is_complex=False)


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

add("besseljzero", mp.besseljzero, [], ["0", "1/2", "22/3"], "1 2 40", is_complex=False)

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


KUMMER = ["1/2 1", "5/6 5/3", "5/2 1/3", "4/3 13/3"]
add("kummer_scaled", scaled_u, FAR, KUMMER)
add("kummer_even", lambda a, b, z: (scaled_u(a, b, -1j * z) + scaled_u(a, b, 1j * z)) / 2, FAR, KUMMER)
add("kummer_odd", lambda a, b, z: (scaled_u(a, b, -1j * z) - scaled_u(a, b, 1j * z)) / 2j, FAR, KUMMER)
add("kummer_mirrored", mirrored_u, FAR, KUMMER)


def companion(k, *arguments):
    *above, c, x = arguments

    def series(t):
        term, total = mp.mpf(1), 0
        for j in range(600):
            total += term * mp.ff(j, k) * x ** (j - k) if j >= k else 0
            term *= mp.fprod(a + j + t for a in above) / ((c + j + t) * (1 + j + t))
        return total

    step = mp.mpf(10) ** -30
    return (series(step) - series(-step)) / (2 * step)


GAUSS = ["1/3 3/4 5/2", "1/3 2/3 1", "3/2 5/4 3/4", "1/2 1/2 3", "5/2 1/3 5/6", "-3 1/2 4/3", "-30 31 1"]
add("hyp0f1", mp.hyp0f1, parameters=["2/3"], exact="0")
add("hyp1f1", mp.hyp1f1, LINE[1:6], ["4/3 5/2", "-2 -5"], "0")
add("hyp2f1", mp.hyp2f1, UNIT, ["1/3 3/4 5/2", "-2 1/3 -4"], "0 1")
add("hyp0f1_regular", lambda b, x: mp.hyp0f1(b, x) * rgamma(b), parameters=["2", "-4/3"])
add(
    "hyp1f1_regular",
    lambda a, b, x: mp.hyp1f1(a, b, x) * rgamma(b),
    parameters=["4/3 5/2", "1/3 4/3", "7/2 3/2", "-30 1/2"],
)
add("hyp2f1_regular", lambda a, b, c, x: mp.hyp2f1(a, b, c, x) * rgamma(c), BELOW_ONE, GAUSS, "0 511/512")
add("hyperu", mp.hyperu, POSITIVE, ["5/2 4/3", "1/3 1", "3/4 3", "1/2 -1", "-2 1/3", "1/2 7/2"])
add("hyp1f1_log", companion, POSITIVE[:3], ["0 1/3 2", "2 1/3 1"], "0")
add("hyp2f1_log", companion, UNIT[1:4], ["0 1/3 3/2 3", "1 1/2 1/2 1"], "0")

INTERVAL = [*UNIT[:1], *UNIT[3:], (3.1, 12)]
for name in "legendre chebyt chebyu".split():
    add(name, getattr(mp, name), INTERVAL, ["0", "7", "40", "5/3", "-3"])
add("gegenbauer", mp.gegenbauer, INTERVAL, ["6 1/4", "31 5/2", "2/3 4/3"])
add("jacobi", mp.jacobi, INTERVAL, ["5 -1/2 1/3", "30 2 1/2", "1/3 1 1/4"])
add("laguerre", mp.laguerre, LINE[2:], ["4 1/2", "33 0", "1/3 2"])
add("hermite", mp.hermite, parameters=["5", "30", "-1", "4/3"], exact="0")

add("ellipk", mp.ellipk, BELOW_ONE, exact="0 511/512")
add("ellipe", mp.ellipe, BELOW_ONE, exact="0 511/512")
add("agm", mp.agm, POSITIVE, ["1", "7/3"])
for name in "ellipf", "ellipe":
    function = getattr(mp, name)
    add(name, function, BELOW_ONE, ["2/3", "-5"])
    add(f"{name}_by_angle", lambda m, phi, f=function: f(phi, m), LINE[1:7], ["3/4", "-2"])
    add(f"{name}_by_angle", lambda m, phi, f=function: f(phi, m), UNIT[1:4], ["1", "2"])
add("ellippi", mp.ellippi, BELOW_ONE[2:], ["1/3", "-2"], "0")
add("ellippi_by_n", lambda m, n: mp.ellippi(n, m), BELOW_ONE, ["1/3", "-2"])
add("ellipk_regular", lambda t: mp.ellipk(1 - t) + mp.ellipk(t) * log(t) / pi, UNIT[2:4])
add("ellipe_regular", lambda t: mp.ellipe(1 - t) + (mp.ellipk(t) - mp.ellipe(t)) * log(t) / pi, UNIT[2:4])

add("lambertw", mp.lambertw, [(-0.367, -0.3), (-0.2, 0), *POSITIVE[:2], (1e4, 1e5), (1e12, 1e13)], exact="0")
add("lambertw_quotient", lambda p: (1 + mp.lambertw((p * p / 2 - 1) / mp.e)) / p, POSITIVE[:3])
add("lambertw_remainder", lambda v: mp.findroot(lambda w: w + log(w) - v * v, v * v) - v * v + 2 * log(v), FAR)

for name in "re im arg conj".split():
    add(name, getattr(mp, name), LINE[2:6], is_complex=False)

Path(__file__).with_suffix(".tsv").write_text("\n".join(rows) + "\n")
