"""The integrals, and the forms in which the rivals get them."""

import csv
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

import mpmath
from mpmath import mp

TABLES = Path(__file__).resolve().parents[1] / "integrals"


@dataclass(frozen=True)
class Form:
    """An integrand, and the limits with any break points between them."""

    formula: str
    points: tuple[str, ...] = ("0", "1")
    exponent: Fraction | None = None  # Where the formula has no value at 0, or is not analytic: it goes as x^exponent.
    analytic: bool = True  # On the closed interval, once removable points are filled in.
    upper_exponent: Fraction | None = None  # The same as `exponent`, for an upper end of 1.
    decay: int | None = None  # Towards infinity it goes as exp(-decay x); with 0, as a power times sin(x).
    is_complex: bool = False  # The points are then the corners of a path, and the real part is judged.


@dataclass(frozen=True)
class Problem:
    name: str
    printed: Form  # What antiquad gets.
    hinted: list[Form]  # What the rivals get; each keeps its best time.
    rewritten: list[Form]  # After a change of variable, found by hand, that removes the difficulty.
    value: Callable[[], mpmath.mpf]


def singular(formula: str, exponent: str, upper: str = "1") -> list[Form]:
    return [Form(formula, ("0", upper), Fraction(exponent), analytic=False)]


def near_zero(formula: str) -> list[Form]:
    return [Form(formula, ("1e-5", "1")), Form(formula, ("1e-5", "1e-4", "1e-3", "0.01", "0.1", "1"))]


SHIFTED_9 = "1/(((x-1)^2+1)*(x+1e-9)^2)"
HINTED = {
    "paper-1": singular("exp(-x)/sqrt(x)", "-1/2"),
    "paper-3": [Form("log1p(x^2)/x", exponent=Fraction(1))],
    "paper-4": near_zero("exp(-x^2)/x"),
    "paper-5": near_zero("log(1+exp(-x))/(x*sqrt(x))"),
    "paper-6": near_zero("exp(-x^2)/sin(x)^0.7"),
    "paper-7": singular("x*log(x)", "1"),
    "paper-8": singular("log(1+x+exp(x))/(x^0.2+2)", "0"),
    "paper-9": [Form(SHIFTED_9, ("0", "2")), Form(SHIFTED_9, ("0", "1e-7", "1e-5", "1e-3", "0.1", "2"))],
    "paper-10": singular("-log(x)/sqrt(sqrt(x))", "-1/4"),
    "paper-11": [Form("exp(x)/(x^2+1e-4)", points) for points in (("-1", "0", "1"), ("-1", "-0.1", "0", "0.1", "1"))],
    "paper-12": singular("(1+tan(x))/sqrt(tan(x))", "-1/2", "pi/4"),  # The end at pi/2 is folded onto 0.
}

LOG_RANGE = ("log(1e-5)", "0")
REWRITTEN = {
    "paper-1": Form("2*exp(-x^2)"),  # x -> x^2
    "paper-4": Form("exp(-exp(2*x))", LOG_RANGE),  # x -> exp(x), here and in the next two
    "paper-5": Form("log(1+exp(-exp(x)))*exp(-x/2)", LOG_RANGE),
    "paper-6": Form("exp(x-exp(2*x))/sin(exp(x))^0.7", LOG_RANGE),
    "paper-8": Form("5*x^4*log(1+x^5+exp(x^5))/(x+2)"),  # x -> x^5
    "paper-9": Form("exp(-x)/((exp(x)-1.000000001)^2+1)", ("log(1e-9)", "log(2.000000001)")),  # x + 1 + 1e-9 -> exp(x)
    "paper-12": Form("2*(1+x^2)/(1+x^4)"),  # tan(x) -> x^2, folded
}


def field_problem(
    name: str, formula: str, limits: str, value: Callable[[], mpmath.mpf], hinted: list[Form] | None = None
) -> Problem:
    printed = Form(formula, tuple(limits.split()))
    return Problem(name, printed, hinted or [printed], [], value)


def tail(formula: str, decay: int, exponent: str | None = None) -> list[Form]:
    """Whole, and with the start taken apart."""
    power = Fraction(exponent) if exponent else None
    return [Form(formula, ("0", *inner, "inf"), power, analytic=False, decay=decay) for inner in ((), ("1",))]


def series(term: Callable[[int], mpmath.mpf]) -> mpmath.mpf:
    """For terms that fall faster than 100^-n in the end."""
    return mpmath.fsum(term(n) for n in range(1, mp.dps // 2 + 30))


def sine_of_sine() -> mpmath.mpf:
    """From sin(sin x) = 2 sum of J_k(1) sin(k x) over odd k."""
    return series(lambda k: 2 * mp.besselj(k, 1) * (1 - mp.cos(k)) / k if k % 2 else 0)


def field_problems() -> list[Problem]:
    """Integrals of the kinds that people compute, each with a closed form or a series."""
    pi, log = mp.pi, mp.log
    logarithms = "log(x)^2*log1p(x)/(1-x)"
    return [
        field_problem("bailey-1", "x*log(1+x)", "0 1", lambda: mp.mpf(1) / 4),
        field_problem("bailey-2", "x^2*atan(x)", "0 1", lambda: (pi - 2 + 2 * log(2)) / 12),
        field_problem("bailey-3", "exp(x)*cos(x)", "0 pi/2", lambda: (mp.exp(pi / 2) - 1) / 2),
        field_problem("bailey-4", "atan(sqrt(2+x^2))/((1+x^2)*sqrt(2+x^2))", "0 1", lambda: 5 * pi**2 / 96),
        field_problem("quartic", "1/(1+x^4)", "0 1", lambda: (pi + 2 * mp.asinh(1)) / mp.sqrt(32)),
        field_problem("sine", "sin(sin(x))", "0 1", sine_of_sine),
        field_problem(
            "periodic",
            "1/(2+cos(x))",
            "0 2*pi",
            lambda: 2 * pi / mp.sqrt(3),
            [Form("1/(2+cos(x))", points) for points in (("0", "2*pi"), ("0", "pi", "2*pi"))],
        ),
        field_problem("airy", "airyai(x)", "0 10", lambda: mp.airyai(10, derivative=-1)),
        field_problem(
            "bessel-y",
            "bessely(1,x)",
            "1 30",
            lambda: mp.bessely(0, 1) - mp.bessely(0, 30),
            [Form("bessely(1,x)", points) for points in (("1", "30"), ("1", "6", "30"))],
        ),
        field_problem("digamma", "digamma(x)", "2 3", lambda: log(2)),
        field_problem(
            "elliptic",
            "ellipe(x^2)",
            "0 1",
            lambda: mp.catalan + 0.5,
            [Form("ellipe(x^2)", analytic=False, upper_exponent=Fraction(0))],
        ),
        field_problem("sinh", "x/sinh(x)", "0 inf", lambda: pi**2 / 4, tail("x/sinh(x)", 1, "0")),
        field_problem(
            "fermi",
            "sqrt(x)/(exp(x)+1)",
            "0 inf",
            lambda: mp.gamma(1.5) * mp.altzeta(1.5),
            tail("sqrt(x)/(exp(x)+1)", 1, "1/2"),
        ),
        field_problem("erf", "erf(x)*exp(-x)", "0 inf", lambda: mp.exp(0.25) * mp.erfc(0.5), tail("erf(x)*exp(-x)", 1)),
        field_problem(
            "bessel-k",
            "besselk(0,x)^3",
            "0 inf",
            lambda: 3 * mp.gamma(mp.mpf(1) / 3) ** 6 / (32 * pi * mp.cbrt(4)),
            tail("besselk(0,x)^3", 3, "0"),
        ),
        field_problem(
            "wave",
            "sin(x)/(1+x)",
            "0 inf",
            lambda: mp.ci(1) * mp.sin(1) + (pi / 2 - mp.si(1)) * mp.cos(1),
            [Form("sin(x)/(1+x)", ("0", "inf"), analytic=False, decay=0)],
        ),
        field_problem("power", "x^x", "0 1", lambda: series(lambda n: -(mp.mpf(-n) ** -n)), singular("x^x", "0")),
        field_problem(
            "logarithms",
            "log(x)^2*log(1+x)/(1-x)",
            "0 1",
            lambda: 7 * log(2) * mp.zeta(3) / 2 - 19 * pi**4 / 720,
            [Form(logarithms, exponent=Fraction(1), analytic=False, upper_exponent=Fraction(1))],
        ),
    ]


def complex_problem(
    name: str, formula: str, path: str, value: Callable[[], mpmath.mpf], hint: Form | None = None
) -> Problem:
    printed = Form(formula, tuple(path.split()), is_complex=True)
    return Problem(name, printed, [replace(hint, is_complex=True) if hint else printed], [], lambda: value().real)


def complex_problems() -> list[Problem]:
    """Contours and complex integrands. In each the real part is about as large as the modulus."""
    pi, z, diamond = mp.pi, mp.mpc, "1 i -1 -i 1"
    twisted, decaying, near_pole = "i*x^(-1/2+5*i)*exp(-x)", "exp(-(1.5+0.5*i)*x)/x", "1/(i*(x-1/3-1e-20*i))"

    def near_pole_value() -> mpmath.mpf:
        pole = z(mp.mpf(1) / 3, mp.mpf(10) ** -20)
        return (mp.log(1 - pole) - mp.log(-pole)) / 1j

    def fresnel() -> mpmath.mpf:
        return mp.sqrt(pi / 2) * mp.fresnelc(10 * mp.sqrt(2 / pi))

    return [
        complex_problem("reciprocal", "1/(i*x)", diamond, lambda: 2 * pi),
        complex_problem("essential", "exp(x+1/x)/i", diamond, lambda: 2 * pi * mp.besseli(1, 2)),
        complex_problem("coefficient", "exp(x)/(i*x^4)", "1-i 1+i -1+i -1-i 1-i", lambda: pi / 3),
        complex_problem("four-poles", "i*tan(x)", "-5-i 5-i 5+i -5+i -5-i", lambda: 8 * pi),
        complex_problem("zeta-residue", "zeta(x)/i", "-1-i 2-i 2+i -1+i -1-i", lambda: 2 * pi),
        complex_problem(
            "across-cut",
            "sqrt(x)/i",
            "-1-i -1+i",
            lambda: 4 * (z(-1, 1) ** 1.5 + 1j).imag / 3,
            Form("sqrt(x)/i", ("-1-i", "-1", "-1+i")),
        ),
        complex_problem("bessel-sine", "cos((2+3*i)*sin(x)-2*x)", "0 pi", lambda: pi * mp.besselj(2, z(2, 3))),
        complex_problem("chirp", "exp(i*x^2)", "0 10", fresnel),
        complex_problem("near-pole", near_pole, "0 1", near_pole_value, Form(near_pole, ("0", "1/3", "1"))),
        complex_problem("gamma-slope", "gamma(x)*digamma(x)", "1 1+10*i", lambda: mp.gamma(z(1, 10)) - 1),
        complex_problem(
            "complex-power", twisted, "0 1", lambda: 1j * mp.gammainc(z(0.5, 5), 0, 1), singular(twisted, "-1/2")[0]
        ),
        complex_problem(
            "complex-decay",
            decaying,
            "1 inf",
            lambda: mp.e1(z(1.5, 0.5)),
            Form(decaying, ("1", "inf"), analytic=False, decay=1),
        ),
    ]


def from_row(row: dict[str, str]) -> Problem:
    name = row["id"]
    printed = Form(row["formula"], (row["a"], row["b"]))
    rewritten = [REWRITTEN[name]] if name in REWRITTEN else []
    return Problem(name, printed, HINTED.get(name, [printed]), rewritten, lambda: mpmath.mpf(row["value"]))


def load_sets() -> dict[str, list[Problem]]:
    rows = csv.DictReader((TABLES / "paper.tsv").read_text().splitlines(), delimiter="\t")
    return {"field": field_problems(), "paper": [from_row(row) for row in rows], "complex": complex_problems()}
