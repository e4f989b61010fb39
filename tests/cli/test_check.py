import json
import math
from decimal import Decimal

from program import ProgramTest, run

ROOT = ["check", "sqrt(x)", "0", "1"]
TWO_THIRDS = Decimal(2) / 3


class Check(ProgramTest):
    def test_the_nearest_double_is_a_third_of_an_ulp_off(self) -> None:
        for text in [repr(2 / 3), (2 / 3).hex(), "6.666666666666666D-01"]:
            grade = self.answer(*ROOT, text)
            self.assert_digits(grade["reference"], TWO_THIRDS, 30)
            self.assertAlmostEqual(grade["ulps"], 1 / 3)
            self.assertIn(grade["correct_digits"], [15, 16])

    def test_counts_ulps_of_float128(self) -> None:
        grade = self.answer(*ROOT, "0x1." + "5" * 27 + "8p-1", "--type", "float128", "--tolerance", "1e-32")
        self.assertAlmostEqual(grade["ulps"], 3 - 1 / 3, places=4)

    def test_the_tolerance_sets_the_exit_code(self) -> None:
        grade = self.answer(*ROOT, "0.666667", code=1)
        self.assertEqual((Decimal(grade["relative_error"]), grade["correct_digits"]), (Decimal("5e-7"), 6))
        self.assertFalse(grade["explained_by_double_inputs"])
        self.assertEqual(run(*ROOT, "0.666667", "--tolerance", "6e-7").returncode, 0)
        self.assertEqual(run(*ROOT, "0.666667", "--tolerance", "4e-7").returncode, 1)

    def test_a_long_value_gets_a_longer_reference(self) -> None:
        self.assertEqual(self.answer(*ROOT, "0." + "6" * 399 + "7")["correct_digits"], 400)

    def test_a_tolerance_may_lie_below_the_range_of_double(self) -> None:
        value = "0." + "6" * 399 + "7"  # Its relative error is 5e-401.
        self.assertEqual(run(*ROOT, value, "--tolerance", "6e-401").returncode, 0)
        self.assertEqual(run(*ROOT, value, "--tolerance", "4e-401").returncode, 1)

    def test_its_integrals_share_the_limit_on_evaluations(self) -> None:
        words = ["check", "exp(0.1*x)", "0", "1", "1.0517091807564762"]
        first = self.answer(*words)["evaluations"]
        self.assertIsNone(self.answer(*words, "--max-evaluations", str(first + 1))["reference_with_double_inputs"])
        self.assertIsNotNone(self.answer(*words, "--max-evaluations", str(3 * first))["reference_with_double_inputs"])

    def test_rounds_literals_parameters_and_limits_to_double(self) -> None:
        grade = self.answer("check", "0.1*k*x", "0", "pi/2", "0.04", "--let", "k=1/3", code=1)
        exact = Decimal.from_float(0.1) * Decimal(1 / 3) * Decimal(math.pi / 2) ** 2 / 2
        self.assert_digits(grade["reference_with_double_inputs"], exact, 30)

    def test_says_when_double_inputs_explain_the_gap(self) -> None:
        c = Decimal(-1 - 1e-9)
        value = float(1 / (-1 - c) - 1 / (1 - c))
        grade = self.answer("check", "1/(x-c)^2", "-1", "1", repr(value), "--let", "c=-1-1e-9", code=1)
        self.assertTrue(grade["explained_by_double_inputs"])
        self.assertIn("explains the gap", grade["message"])
        self.assert_digits(grade["reference_with_double_inputs"], 1 / (-1 - c) - 1 / (1 - c), 30)

    def test_a_zero_integral_is_judged_against_its_size(self) -> None:
        self.assertEqual(
            Decimal(self.answer("check", "1e6*x", "-1", "1", "-1e-10")["relative_error"]), Decimal("1e-16")
        )
        self.assertEqual(run("check", "1e-20*x", "-1", "1", "1e-21").returncode, 1)

    def test_nothing_passes_without_a_reference_or_a_number(self) -> None:
        self.assertIsNone(self.answer("check", "1/x", "0", "1", "36.7", code=1)["reference"])
        self.assertEqual(self.answer(*ROOT, "-nan", code=1)["correct_digits"], 0)
        self.assertIsNone(self.answer("check", "exp(x)", "0", "1", "1.7", "--max-evaluations", "3", code=1)["ulps"])

    def test_a_closed_form_is_compared_to_every_digit(self) -> None:
        for words in [
            ["log(x)/(1+x)", "0", "1", "-pi^2/12"],
            [r"$$\int_0^1\frac{\ln x}{1+x}dx = -\frac{\pi^2}{12}.$$"],
        ]:
            grade = self.answer("check", *words, "--digits", "60")
            self.assertEqual((grade["correct_digits"], grade["ulps"]), (60, None))
            self.assertIn("agree to all 60", grade["message"])
        self.assertIn("agree to 19 digits and then differ", self.answer(*ROOT, "2/3+1e-20")["message"])

    def test_wrong_digits_within_the_tolerance_are_told(self) -> None:
        self.assertIn("only 29 of its 44 digits", self.answer(*ROOT, "0." + "6" * 29 + "1" * 15)["message"])

    def test_complex_values_are_graded_by_the_modulus(self) -> None:
        wave = ["check", "exp(i*x)", "0", "1"]
        self.assertGreaterEqual(self.answer(*wave, f"({math.sin(1)}+{1 - math.cos(1)}j)")["correct_digits"], 15)
        self.assertEqual(self.answer(*wave, "i*(1-exp(i))")["correct_digits"], 30)
        self.assertEqual(self.answer(*wave, "sin(1)", code=1)["correct_digits"], 0)
        table = b"formula,a,b,value,imag\nx,0,1+i,0,1\nx,0,1+i,0,-1\n"
        lines = run("batch", "--json", given=table).stdout.splitlines()
        self.assertEqual([json.loads(line)["within_tolerance"] for line in lines], [True, False])

    def test_bad_input_is_invalid(self) -> None:
        self.assert_invalid("comma", *ROOT, "0,667")
        self.assert_invalid("must be a constant", *ROOT, "2/x")
        self.assert_invalid("the value to check", *ROOT, "1/0")
        self.assert_invalid("negative", *ROOT, "1", "--tolerance", "-1")
        self.assert_invalid("unknown name", "check", "y*z", "0", "1", "1")
