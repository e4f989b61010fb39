import json
import os
import pty
import signal
import subprocess
from decimal import Decimal
from pathlib import Path

from program import ENDLESS, PATIENCE, PROGRAM, ProgramTest, run


class Output(ProgramTest):
    def test_standard_output_holds_the_value_alone(self) -> None:
        done = run("integrate", "exp(x)", "0", "1", "--digits", "60", "--explain")
        self.assertEqual(done.returncode, 0)
        self.assert_digits(done.stdout.decode(), Decimal(1).exp() - 1, 60)
        self.assertNotEqual(done.stderr, b"")

    def test_json_has_the_documented_keys(self) -> None:
        answer = self.answer("integrate", "1/x", "1", "2")
        self.assertLessEqual({"proved", "evaluations", "probes", "method", "message", "seconds"}, set(answer))
        self.assertEqual(answer["status"], "converged")
        self.assertLessEqual(abs(Decimal(answer["value"]) - Decimal(2).ln()), Decimal(answer["error"]))
        self.assertGreater(answer["seconds"], 0)

    def test_each_status_has_its_exit_code(self) -> None:
        for status, code, words in [
            ("zero", 0, ["sin(x)", "-1", "1"]),
            ("fixed_order", 0, ["exp(x)", "0", "1", "--method", "gauss", "-n", "3"]),
            ("not_converged", 1, ["1/(2+sin(exp(x)))", "0", "3", "--max-evaluations", "5"]),
            ("divergent", 1, ["1/x", "0", "1"]),
            ("undefined", 1, ["sqrt(x)", "-1", "1"]),
        ]:
            with self.subTest(status):
                self.assertEqual(self.answer("integrate", *words, code=code)["status"], status)

    def test_an_unfinished_run_prints_only_right_digits(self) -> None:
        for most in ["3", "10", "20", "40"]:
            done = run("integrate", "exp(x+exp(x))", "0", "1", "--digits", "140", "--max-evaluations", most)
            self.assertEqual(done.returncode, 1)
            if text := done.stdout.decode():
                self.assert_digits(
                    text, Decimal(1).exp().exp() - Decimal(1).exp(), len(Decimal(text).as_tuple().digits)
                )

    def test_every_command_has_help_with_examples(self) -> None:
        for command in ["integrate", "antiderivative", "check", "batch", "study", "extrapolate"]:
            self.assertIn(command, run("--help").stdout.decode())
            self.assertRegex(run(command, "--help").stdout.decode(), f"(?s)Examples.*antiquad {command}")

    def test_the_manual_has_the_lists_of_the_help(self) -> None:
        script = Path(__file__).resolve().parents[2] / "scripts/update-manual"
        done = subprocess.run([script, "--check"], env=os.environ | {"ANTIQUAD": os.path.abspath(PROGRAM)}, check=False)
        self.assertEqual(done.returncode, 0)

    def test_a_complex_value_reads_back(self) -> None:
        text = run("integrate", "1.25-0.5i", "0", "1", "--digits", "3").stdout.decode()
        self.assertEqual(text, "1.25-0.50i\n")
        answer = self.answer("integrate", text, "0", "2", "--digits", "3")
        self.assertEqual((answer["value"], answer["imag"]), ("2.50", "-1.00"))

    def test_a_failed_write_is_an_error(self) -> None:
        with open("/dev/full", "wb") as full:
            done = subprocess.run(
                [PROGRAM, "integrate", "x", "0", "1"], stdout=full, stderr=subprocess.PIPE, check=False
            )
        self.assertEqual(done.returncode, 2)
        self.assertIn(b"cannot write", done.stderr)

    def test_each_command_says_once_what_came_of_a_proof(self) -> None:
        commands: dict[str, list[str]] = {"integrate": [], "antiderivative": ["--at", "inf"], "check": ["1"]}
        for command, more in commands.items():
            with self.subTest(command):
                self.assertTrue(run(command, "exp(-x)", "0", "inf", *more, "--prove").stderr.startswith(b"proved"))
                estimated = [command, "exp(-x)+(atan(1/2)+atan(1/3)-pi/4)*x", "0", "inf", *more]  # A hidden zero.
                for options in ["", "--prove", "--json"]:
                    self.assertEqual(run(*estimated, *options.split()).stderr.count(b"not proved"), 1)
                self.assertEqual(self.answer(*estimated, "--require-proof", code=1)["status"], "not_converged")

    def test_a_fixed_order_may_show_every_digit_of_a_double(self) -> None:
        words = ["integrate", "x", "0", "1", "--type", "double", "--digits", "17"]
        self.assertEqual(self.answer(*words, "--method", "gauss", "-n", "1")["value"], "0.50000000000000000")
        self.assert_invalid("double holds 15", *words)


class Arguments(ProgramTest):
    def test_a_formula_may_begin_with_a_minus_sign(self) -> None:
        for exact, words in [
            (-3, ["-x^2", "-1", "2"]),
            (-1, ["-exp(x)", "-inf", "0"]),
            (1, ["cos(x)", "-pi/2", "0", "--break", "-1"]),
            (-6, ["-n*x", "0", "2", "--let", "n=3"]),
            (-12, ["-n", "-h", "h", "--let", "n=3", "--let=h=2"]),
            (2, ["--digits", "30", "--x", "0", "2"]),
            (-2, ["[-t]", "0", "2", "--var", "t"]),
        ]:
            with self.subTest(words):
                self.assert_digits(self.answer("integrate", *words)["value"], Decimal(exact), 30)

    def test_bad_usage_is_invalid_also_in_json(self) -> None:
        self.assert_invalid("did you mean integrate?", "integral", "x", "0", "1")
        self.assert_invalid("B is required", "integrate", "x", "0")
        self.assert_invalid("quotes", "integrate", "x", "+", "1", "0", "1")
        self.assert_invalid("column 3", "integrate", "x+\udcff", "0", "1")
        for cause, options in [
            ("did you mean --digits?", "--digit 5"),
            ("needs a value", "--digits"),
            ("whole number", "--digits 2.5"),
            ("100,000", "--digits 100001"),
            ("100,000", "--digits 99999999999999999999"),
            ("double holds 15", "--type double --digits 16"),
            ("one of mpfr", "--type single"),
            ("2,000", "--method collocation -n 2001"),
            ("--factor belongs", "--method gauss --factor x"),
            ("needs --method de", "--de-range 4"),
            ("--prove", "-n 5 --prove"),
            ("NAME=FORMULA", "--let a"),
            ("--timeout", "--timeout -1"),
            ("--threads", "--threads 0"),
            ("repeat the option", "--break 0.2,0.5"),
            ("not both", "--principal-value --finite-part"),
        ]:
            self.assert_invalid(cause, "integrate", "x", "0", "1", *options.split())

    def test_a_refusal_leaves_standard_output_empty(self) -> None:
        done = run("integrate", "1/2x", "0", "1")
        self.assertEqual((done.returncode, done.stdout), (2, b""))
        self.assertIn(b"1/(2*x) or (1/2)*x", done.stderr)


class Limits(ProgramTest):
    def test_the_largest_formulas_work(self) -> None:
        for exact, formula in [(40_000, "+".join(["x"] * 20_000)), (2, "abs(" * 500 + "x" + ")" * 500)]:
            self.assert_digits(self.answer("integrate", formula, "0", "2")["value"], Decimal(exact), 30)

    def test_larger_ones_are_invalid(self) -> None:
        self.assert_invalid("100,000 characters", "integrate", "x+" * 50_000 + "x", "0", "1")
        self.assert_invalid("limit of 500", "integrate", "(" * 501 + "x" + ")" * 501, "0", "1")

    def test_an_enormous_constant_ends_cleanly(self) -> None:
        done = run("integrate", "sin(9^9^9^9*x)", "0", "1", "--timeout", "2", "--json")
        self.assertIn((done.returncode, json.loads(done.stdout)["status"]), [(1, "not_converged"), (2, "invalid")])

    def test_timeout_gives_an_answer_and_no_progress_in_a_pipe(self) -> None:
        done = run("integrate", *ENDLESS, "--timeout", "1.2", "--json")
        self.assertEqual((done.returncode, json.loads(done.stdout)["status"], done.stderr), (1, "not_converged", b""))

    def test_a_terminal_shows_progress_and_ctrl_c_gives_an_answer(self) -> None:
        screen, terminal = pty.openpty()
        words = [PROGRAM, "integrate", *ENDLESS, "--json", "--timeout", str(PATIENCE)]
        with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=terminal) as process:
            os.close(terminal)
            shown = os.read(screen, 1000)
            process.send_signal(signal.SIGINT)
            answer = json.loads(process.communicate()[0])
        os.close(screen)
        self.assertIn(b"evaluations", shown)
        self.assertEqual((process.returncode, answer["status"]), (1, "not_converged"))
        self.assertIn("interrupted", answer["message"])
