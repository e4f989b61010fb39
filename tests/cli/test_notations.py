"""Whole integrals and formulas in other systems' notations give the values of their plain forms."""

import csv
import json
from decimal import Decimal
from pathlib import Path
from typing import Any

from program import ProgramTest, run

with Path(__file__).with_name("notations.tsv").open(encoding="utf-8") as table:
    INTEGRALS = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
NOTATIONS = ["latex", "mathematica", "maple", "pari", "mpmath", "sympy", "matlab", "scipy"]

# Each whole integral, with its value.
VALUES = [
    (r"\int_0^1\int_0^x x+y\,dy\,dx", "0.5"),
    (r"\int_0^2 dx\int_0^x dy\,y^2\cdot 3", "4"),
    (r"\int_0^1\int_0^2 \frac{x\,dx\,dy}{2}", "1"),
    (r"-2\int_0^1 \sum_{k=1}^{3} k x^{k-1}\,dx", "-6"),
    (r"\int_0^2 \begin{cases} x, & \text{if } x \le 1 \\ 3 & \text{otherwise} \end{cases} dx", "3.5"),
    (r"\int_0^1 x_1\,dx_1", "0.5"),
    (r"\int_0^1 \binom{4}{2} P_2(x) x\,dx", "0.75"),
    (r"\int_0^1 {}_2F_1(-1,2;1;x)\,x\cdot 6\,dx", "-1"),
    (r"\int_1^2 \psi'(x)\,dx", "1"),
    (r"Integrate[\[Theta]^2 E^-\[Theta], {\[Theta], 0, \[Infinity]}]", "2"),
    ("N[Integrate[6 y, {x, 0, 1}, {y, 0, x}], 30]", "1"),
    ("NIntegrate[1/2 x Sum[k, {k, 3}], {x, 0, 1, 2}, WorkingPrecision -> 50]", "6"),
    ("NIntegrate[Piecewise[{{1, x < 1/2 || x > 3/4}}] + 0.5q, {x, 0, 1}, {q, 0, 1}]", "1"),
    ("int(6*y, [y = 0 .. x, x = 0 .. 1], numeric)", "1"),
    ("int(piecewise(x < 1, 2, 4) + add(k, k = 1 .. 2) + log[2](8), x = 0 .. 2)", "18"),
    ("intnum(x=[0,-1/2],1,intnum(y=0,1,y/sqrt(x)))", "1"),
    ("Integral(6*y, (y, 0, x), (x, 0, 1)).evalf(50)", "1"),
    ("integrate(Piecewise((1, (x > 0) & (x < 1)), (3, True)), (x, -1, 2))", "7"),
    ("mp.quad(lambda x, y: x*y**2, [0, 2], [0, 3], method='gauss-legendre')", "18"),
    ("quad(lambda t: 1 if t < 1 else log(8, 2), [0, 1, 2])", "4"),
    ("quad(sin, [0, pi])", "2"),
    ("value, error = dblquad(lambda y, x: 6*y, 0, 1, 0, lambda x: x)", "1"),
    ("q = integral2(@(x,y) 6*y.*(x>0), 0, 1, 0, @(x) x, 'RelTol', 1e-10);", "1"),
    ("integral(prod(x+k, k, 1, 2)*6, x, 0, 1)", "23"),
]

# Each, with a part of the message that refuses it.
REFUSALS = [
    (r"\int_0^1 1/2x\,dx", "column 10: '1/2x' is ambiguous; write 1/(2*x) or (1/2)*x"),
    (r"\int_0^10 x\,dx", "write {10} or {1}0"),
    (r"\int_0^1 \ln x/x\,dx", "ambiguous"),
    (r"\int_0^1 \sin(2+1)x\,dx", "ambiguous"),
    (r"\int_0^1 2\frac12 x\,dx", "ambiguous"),
    (r"\int_0^1 K(k)\,dk", "modulus"),
    (r"\int_0^1 \{1/x\}\,dx", "fractional part"),
    (r"\int_0^1 e^{-x\,dx}", "differential"),
    (r"\int x\,dx", "both limits"),
    (r"\int_0^1 x\,dx + 1", "only constant factors"),
    (r"x\int_0^1 x\,dx", "must be a constant"),
    (r"\int_0^1 \alpha x\,dx", "--let alpha="),
    (r"\mathrm{P.V.}\int_{-1}^2 \frac{dx}{x}", "--principal-value"),
    (r"\int_0^1 \sum_{k=1}^\infty x^k dx", "must be finite"),
    ("Integrate[1/x, {x, -1, 2}, PrincipalValue -> True]", "--principal-value"),
    ("Integrate[x, x]", "Integrate[F, {x, A, B}]"),
    ("quad(lambda x: x, 0, 1, weight='cos', wvar=2)", "may change the integral"),
    ("dblquad(lambda y, x: y, 0, 1, 0, lambda y: y)", "outer variables"),
    ("intnum(x=0,[1],exp(-x))", "infinity as oo"),
    ("integral(@(x) 2^x^2, 0, 1)", "from the left"),
    ("int(sum(x^k, k=1..10^9), x=0..1)", "250,000"),
    ("int(sum(sum(sum(x, j=1..999), k=1..999), m=1..999), x=0..1)", "250,000"),
    ("int(sum(k, k=1..x), x=0..1)", "real constants"),
    (r"\int_0^1" + r"\sqrt{" * 501 + "x" + "}" * 501 + "dx", "limit of 500"),
    (r"\int_0^1" + r"\sin" * 20_000 + " x dx", "limit of 500"),
    ("int(" * 5000 + "x" + ",x=0..1)" * 5000, "limit of 500"),
]


def results(rows: list[str]) -> list[Any]:
    done = run("batch", "--json", "--digits", "20", given="\n".join(rows).encode())
    return [json.loads(line) for line in done.stdout.splitlines()]


class Notations(ProgramTest):
    def test_each_gives_the_value_of_the_plain_form(self) -> None:
        plain = results(["formula\ta\tb", *(f"{row['formula']}\t{row['a']}\t{row['b']}" for row in INTEGRALS)])
        for notation in NOTATIONS:
            answers = results(["formula", *(row[notation] for row in INTEGRALS)])
            for row, answer, expected in zip(INTEGRALS, answers, plain, strict=True):
                with self.subTest(row[notation]):
                    self.assertEqual((answer["status"], expected["status"]), ("converged",) * 2, answer["message"])
                    self.assert_digits(answer["value"], Decimal(expected["value"]), 19)

    def test_sums_cases_and_inner_integrals(self) -> None:
        for (text, value), answer in zip(VALUES, results(["integral", *(each[0] for each in VALUES)]), strict=True):
            with self.subTest(text):
                self.assertEqual(answer["status"], "converged", answer["message"])
                self.assert_digits(answer["value"], Decimal(value), 20)

    def test_what_is_unclear_is_refused(self) -> None:
        for text, cause in REFUSALS:
            self.assert_invalid(cause, "integrate", text)

    def test_an_integrand_may_name_its_variable(self) -> None:
        for text in ["t^2", "t^2 dt", "lambda u: u**2", "@(u) u.^2", "s -> s^2", "f(t) = t^2", r"\theta^2", r"y^2\,dy"]:
            with self.subTest(text):
                self.assert_digits(self.answer("integrate", text, "0", "3")["value"], Decimal(9), 30)
        self.assertIn(b"t is taken as the variable", run("integrate", "t^2", "0", "3").stderr)
        for words in [["t^2", "--var", "x"], ["s*t"], ["a*x"], ["sint"], ["x2"], ["f(2)"]]:
            self.assert_invalid("unknown name", "integrate", *words, "0", "1")

    def test_limits_are_given_once(self) -> None:
        self.assert_invalid("leave out A and B", "integrate", "int(x, x=0..1)", "0", "2")
        self.assert_invalid("A is required", "integrate", "x^2")
        self.assert_invalid("--var names another", "integrate", "int(t, t=0..1)", "--var", "u")

    def test_explain_shows_the_reading(self) -> None:
        answer = self.answer("integrate", r"\frac12\int_0^\pi \sin 2t^2\,dt", "--explain")
        self.assertEqual(answer["explanation"][0], "read as the integral of 1/2*sin(2*t^2) for t from 0 to pi")

    def test_the_other_commands_take_whole_integrals(self) -> None:
        whole = r"\int_0^2 a t\,dt"
        self.assertTrue(self.answer("check", whole, "6.0", "--let", "a=3")["within_tolerance"])
        points = self.answer("antiderivative", whole, "--grid", "3", "--let", "a=2")["points"]
        self.assertEqual([Decimal(point["value"]) for point in points], [0, 1, 4])
        curves = self.answer("study", whole, "--let", "a=1", "--methods", "gauss", "--orders", "1:6")["methods"]
        self.assertEqual(curves[0]["model"], "exact")
        (row,) = results(["formula\ta\tb", "\\int_0^b a x\\,dx\t3\t2"])
        self.assertEqual(Decimal(row["value"]), 6)
