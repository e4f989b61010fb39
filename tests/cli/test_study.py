import csv
import math
import tempfile
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from program import ProgramTest, run

RUNGE = ["study", "1/(1+x^2)", "-1", "1"]
LOG_POWER = ["study", "log(1/x)/x^0.25", "0", "1"]


def ellipse(pole: complex) -> float:
    """The Bernstein ellipse of [-1, 1] that passes through a point of the first quadrant."""
    return abs(pole + (pole - 1) ** 0.5 * (pole + 1) ** 0.5)


class Orders(ProgramTest):
    def test_changes_of_sign_do_not_make_de_algebraic(self) -> None:
        (curve,) = self.answer("study", "sqrt(x)*log(1+x)", "0", "1", "--methods", "de", "--type", "double")["methods"]
        self.assertEqual(curve["model"], "double_exponential")

    def test_fitted_rates_are_within_five_percent_of_theory(self) -> None:
        cases = [
            (["1/(1+x^2)", "-1", "1"], "gauss", "geometric", ellipse(1j) ** 2),
            (["1/(1+25*x^2)", "-1", "1"], "gauss", "geometric", ellipse(0.2j) ** 2),
            (["log(x+2)", "-1", "1"], "gauss", "geometric", ellipse(2) ** 2),
            (["sqrt(x+1.1)", "-1", "1"], "gauss", "geometric", ellipse(1.1) ** 2),
            (["1/(x+3)", "-1", "1"], "collocation", "geometric", ellipse(3)),
            (["1/(sqrt(x)*(1+x))", "0", "1", "--factor", "sqrt(x)"], "collocation", "geometric", ellipse(3)),
            (["sqrt(x)", "0", "1"], "gauss", "algebraic", 3),
            (["exp(-x)/sqrt(x)", "0", "1"], "gauss", "algebraic", 1),
            (["log(x)", "0", "1"], "gauss", "algebraic", 2),
            (["abs(x)^3", "-1", "1"], "gauss", "algebraic", 4),
        ]
        for integral, method, model, rate in cases:
            with self.subTest(integral=integral):
                (curve,) = self.answer("study", *integral, "--methods", method, "--digits", "60")["methods"]
                self.assertEqual((curve["name"], curve["model"]), (method, model))
                self.assertAlmostEqual(curve["rate"] / rate, 1, delta=0.05)

    def test_de_and_polynomials_have_their_own_laws(self) -> None:
        self.assertEqual(
            self.answer("study", "log(x)", "0", "1", "--methods", "de")["methods"][0]["model"], "double_exponential"
        )
        (curve,) = self.answer("study", "x^11", "0", "1", "--methods", "gauss", "--orders", "1:12")["methods"]
        self.assertEqual((curve["model"], curve["fitted_orders"][0]), ("exact", 6))

    def test_each_type_has_its_floor(self) -> None:
        words = ["--methods", "gauss", "--type", "double,mpfr", "--digits", "40", "--orders", "4:80"]
        floors = {curve["type"]: Decimal(curve["floor"]) for curve in self.answer(*RUNGE, *words)["methods"]}
        self.assertAlmostEqual(floors["double"].adjusted(), -16, delta=1)
        self.assertAlmostEqual(floors["mpfr"].adjusted(), -41, delta=1)

    def test_errors_are_measured_against_a_given_reference(self) -> None:
        (curve,) = self.answer(*RUNGE, "--methods", "gauss", "--orders", "1,2", "--reference", "pi/2")["methods"]
        for point, value in zip(curve["points"], [2, 1.5], strict=True):
            self.assertEqual(point["evaluations"], point["n"])
            self.assertAlmostEqual(float(point["error"]), abs(value / (math.pi / 2) - 1), places=4)

    def test_files_hold_errors_below_the_range_of_double(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            table, figure = Path(folder, "errors.csv"), Path(folder, "errors.svg")
            words = ["--methods", "gauss", "--orders", "10:100:10", "--digits", "500"]
            done = run("study", "exp(x)", "0", "1", *words, "--csv", str(table), "--svg", str(figure))
            self.assertEqual(done.returncode, 0, done.stderr)
            rows = list(csv.DictReader(table.read_text().splitlines()))
            text = "".join(ElementTree.parse(figure).getroot().itertext())
        # Gauss-Legendre errs by n!^4 f^(2n)(t) / ((2n + 1) (2n)!^3), and t is close to the middle.
        theory = Decimal(math.factorial(90)) ** 4 / (181 * Decimal(math.factorial(180)) ** 3)
        theory *= Decimal("0.5").exp() / (Decimal(1).exp() - 1)
        self.assertAlmostEqual(float(Decimal(rows[8]["error"]) / theory), 1, delta=0.01)
        self.assertIn("10−400", text)
        self.assertIn("exp(x)", text)

    def test_a_limit_keeps_the_finished_points(self) -> None:
        study = self.answer(*RUNGE, "--methods", "gauss", "--reference", "pi/2", "--max-evaluations", "20", code=1)
        self.assertEqual(study["status"], "not_converged")
        self.assertEqual([point["n"] for point in study["methods"][0]["points"]], [4, 5, 6])

    def test_a_divergent_integral_is_not_studied(self) -> None:
        self.assertEqual(self.answer("study", "1/x", "0", "1", code=1)["status"], "divergent")

    def test_bad_usage_is_named(self) -> None:
        self.assert_invalid("--orders", *RUNGE, "--orders", "60:4")
        self.assert_invalid("end in .svg", *RUNGE, "--svg", "plot.png")
        self.assert_invalid("same file", *RUNGE, "--svg", "errors", "--csv", "./errors")
        self.assert_invalid("real function", "study", "exp(i*x)", "0", "1")
        self.assert_invalid("--orders goes beyond the limit of 2,000", *RUNGE, "--orders", "4:3000")
        self.assert_invalid("simpson", *RUNGE, "--methods", "gauss,simpson")
        self.assert_invalid("--factor", *RUNGE, "--methods", "gauss", "--factor", "x")
        self.assert_invalid("cannot write", *RUNGE, "--svg", "no/such/folder/plot.svg")
        self.assert_invalid("finite limits", "study", "exp(-x)", "0", "inf", "--methods", "gauss")


class Cutoffs(ProgramTest):
    def test_gives_the_last_table_of_the_paper(self) -> None:
        errors = self.answer(*LOG_POWER, "--cutoffs", "1e-10:1e-16")["errors"]
        self.assertEqual([len(column) for column in errors], [7, 5, 3, 1])
        self.assertEqual(errors[0][:2] + errors[1][:1], ["5.777e-7", "1.124e-7", "2.518e-10"])

    def test_extrapolates_far_below_the_range_of_double(self) -> None:
        study = self.answer(*LOG_POWER, "--cutoffs", "1e-400:1e-406", "--digits", "400")
        raw, extrapolated = (abs(Fraction(text) - Fraction(16, 9)) for text in [study["table"][0][-1], study["value"]])
        self.assertLess(extrapolated, raw / 10**6)
        self.assertLessEqual(extrapolated, Fraction(study["error"]))

    def test_a_divergent_integral_has_no_limit(self) -> None:
        study = self.answer("study", "1/x^2", "0", "1", "--cutoffs", "1e-1:1e-6", code=1)
        self.assertEqual((study["status"], study["value"], Decimal(study["table"][0][1])), ("divergent", None, 99))

    def test_bad_cutoffs_are_named(self) -> None:
        self.assert_invalid("double cannot hold", *LOG_POWER, "--cutoffs", "1e-400:1e-406", "--type", "double")
        self.assert_invalid("double cannot hold", "study", "x", "1", "2", "--cutoffs", "1e-9:1e-20", "--type", "double")
        self.assert_invalid("power of ten", *LOG_POWER, "--cutoffs", "2e-3:1e-9")
        self.assert_invalid("longer than the interval", *LOG_POWER, "--cutoffs", "10:1e-9")
