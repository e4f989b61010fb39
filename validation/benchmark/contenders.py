"""How each contender is started. A rival yields jobs of rising effort; the first with a right answer is timed."""

import ast
import math
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path

from problems import Form

HERE = Path(__file__).resolve().parent
PROGRAMS = HERE.parents[1] / "build" / "validation" / "benchmark"
GUARD_DIGITS = 5


@dataclass(frozen=True)
class Job:
    command: list[str]
    script: str = ""  # For standard input.
    kernels: str = ""  # antiquad's vector kernels; the fastest, if it is empty.


def postfix(formula: str) -> str:
    source = formula.replace("^", "**")
    symbols = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}

    def walk(node: ast.expr) -> str:
        match node:
            case ast.BinOp(left, ast.Pow(), ast.Constant(2)):
                return f"{walk(left)} square"
            case ast.BinOp(left, operator, right):
                return f"{walk(left)} {walk(right)} {symbols[type(operator)]}"
            case ast.UnaryOp(ast.USub(), operand):
                return f"{walk(operand)} negate"
            case ast.Call(ast.Name(function), arguments):
                return " ".join([*map(walk, arguments), function])
        return source[node.col_offset : node.end_col_offset]

    return walk(ast.parse(source, mode="eval").body)


def postfix_arguments(formula: str, points: tuple[str, ...]) -> list[str]:
    return [postfix(text) for text in (formula, *points)]


def antiquad(form: Form, digits: int, threads: int = 1, kernels: str = "") -> Job:
    program = str(PROGRAMS / "benchmark_antiquad_worker")
    return Job([program, str(digits), str(threads), form.formula, *form.points], kernels=kernels)


def boost(form: Form, digits: int) -> Iterator[Job]:
    """Its tolerance is on the change from the level before, which has half the digits. MPFR lacks K and E."""
    if form.decay == 0 or form.is_complex or re.search("besselk|ellipe", form.formula):
        return
    for tolerance in (digits // 2, 3 * digits // 4, digits):
        settings = [str(PROGRAMS / "benchmark_boost_worker"), str(digits + GUARD_DIGITS), str(tolerance)]
        yield Job(settings + postfix_arguments(form.formula, form.points))


def arb(worker: str, form: Form, digits: int) -> Iterator[Job]:
    """It bisects by itself, but needs a bounded integrand and range: ends are cut off where the rest is negligible."""
    if form.decay == 0 or not (PROGRAMS / worker).exists():
        return
    lower, upper = form.points[0], form.points[-1]
    if form.exponent is not None:
        lower = f"1e-{int((digits + GUARD_DIGITS + (2 if form.decay else 0)) / (1 + form.exponent))}"
    if form.upper_exponent is not None:
        upper = f"1-1e-{int((digits + 2) / (1 + form.upper_exponent))}"
    if form.decay:
        upper = str(math.ceil((digits + GUARD_DIGITS) * math.log(10) / form.decay))
    for guard in (1, GUARD_DIGITS, 5 * GUARD_DIGITS):
        settings = [str(PROGRAMS / worker), str(digits + guard + GUARD_DIGITS), str(digits + guard)]
        corners = form.points[1:-1] if form.is_complex else ()
        yield Job(settings + postfix_arguments(form.formula, (lower, *corners, upper)))


def mpmath_quad(form: Form, digits: int) -> Iterator[Job]:
    """A singular end costs it digits, which its manual makes up by working with more."""
    method = "quadosc" if form.decay == 0 else "tanh-sinh"
    for working in (digits + GUARD_DIGITS, digits * 3 // 2, 2 * digits + GUARD_DIGITS):
        settings = [sys.executable, str(HERE / "mpmath_worker.py"), str(working), method]
        yield Job(settings + postfix_arguments(form.formula, form.points))


def in_gp(formula: str) -> str:
    """Decimal literals become exact fractions."""
    formula = formula.replace("digamma", "psi").replace("ellipe(x^2)", "ellE(x)").replace("erf(x)", "(1-erfc(x))")
    formula = re.sub(r"\bi\b", "I", formula.replace("airyai(x)", "airy(x)[1]"))
    return re.sub(r"\d+\.\d+|\d+e-\d+", lambda m: f"({Fraction(Decimal(m[0]))})", formula).replace("pi", "Pi")


def gp_job(digits: int, method: str, tables: list[str], formula: str, points: list[str]) -> Job:
    """The tables of nodes are made within the first run, and kept. The last part has the last table, and the others
    the first. gp's own clock counts whole milliseconds."""
    parts = zip(points, points[1:], [1] * (len(points) - 2) + [len(tables)], strict=False)
    total = "+".join(f"{method}(x={a},{b},{in_gp(formula)},nodes[{table}])" for a, b, table in parts)
    script = f"""
        install("clock", "l", "cpu_microseconds", "libc.so.6");
        default(realprecision, {digits + GUARD_DIGITS});
        {{for(run = 1, 40,
            start = cpu_microseconds();
            if(run == 1, nodes = [{",".join(tables)}]);
            value = {total};
            printf("%.6f %.{digits + GUARD_DIGITS}f\\n", (cpu_microseconds() - start) / 10^6, real(value)))}}
    """
    return Job(["gp", "--quiet", "--fast", "--stacksize", "500M", "--default", "nbthreads=1"], script)


def pari_intnum(form: Form, digits: int) -> Iterator[Job]:
    """Each step of m doubles the nodes. A negative exponent is declared, and so is the kind of a tail."""
    points = [in_gp(point) for point in form.points]
    if form.exponent is not None and form.exponent < 0:
        points[0] = f"[{points[0]},{form.exponent}]"
    kinds = [(points[0], points[1])]
    if form.decay is not None:
        points[-1] = f"[+oo,{form.decay or '-I'}]"
        kinds = kinds[: len(points) - 2] + [(points[-2], points[-1])]
    for m in range(4):
        yield gp_job(digits, "intnum", [f"intnuminit({a},{b},{m})" for a, b in kinds], form.formula, points)


def pari_gauss(form: Form, digits: int) -> Iterator[Job]:
    """The number of nodes rises by half at a time."""
    for step in range(7 if form.analytic else 0):
        table = f"intnumgaussinit({int((digits / 4 + 4) * 1.5**step)})"
        yield gp_job(digits, "intnumgauss", [table], form.formula, [in_gp(point) for point in form.points])


RIVALS: dict[str, Callable[[Form, int], Iterator[Job]]] = {
    "FLINT": partial(arb, "benchmark_flint_worker"),
    "Arb": partial(arb, "benchmark_arb_worker"),
    "intnum": pari_intnum,
    "intnumgauss": pari_gauss,
    "Boost": boost,
    "mpmath": mpmath_quad,
}
