import json
import subprocess
import tempfile
from collections.abc import Iterable
from decimal import Decimal
from itertools import accumulate
from pathlib import Path
from typing import Any

from program import PROGRAM, ProgramTest, run

LOG_TWO = Decimal(2).ln()
ALTERNATING = list(accumulate(Decimal((-1) ** n) / (n + 1) for n in range(24)))


class Extrapolate(ProgramTest):
    def limit(self, terms: Iterable[object], *words: str, code: int = 0) -> Any:
        done = run("extrapolate", *words, "--json", given="".join(f"{term}\n" for term in terms).encode())
        self.assertEqual(done.returncode, code, done.stdout + done.stderr)
        return json.loads(done.stdout)

    def assert_limit(self, found: Any, exact: Decimal, claim: str) -> None:
        self.assertLessEqual(abs(Decimal(found["value"]) - exact), Decimal(found["error"]))
        self.assertLessEqual(Decimal(found["error"]), Decimal(claim))

    def test_sums_an_alternating_series(self) -> None:
        for method in ["shanks", "wynn", "levin"]:
            self.assert_limit(self.limit(ALTERNATING, "--method", method), LOG_TWO, "1e-13")

    def test_sums_a_series_whose_terms_grow_at_first(self) -> None:
        self.assert_limit(self.limit(accumulate(Decimal(k) / 2**k for k in range(1, 11))), Decimal(2), "1e-3")
        sums = accumulate(k * Decimal("0.9") ** k for k in range(1, 21))
        self.assert_limit(self.limit(sums, "--method", "wynn"), Decimal(90), "1e-9")

    def test_richardson_finds_the_steps(self) -> None:
        for counts in [range(1, 21), [2**k for k in range(12)]]:
            terms = [(1 + Decimal(1) / n) ** n for n in counts]
            self.assert_limit(self.limit(terms, "--method", "richardson"), Decimal(1).exp(), "1e-9")

    def test_few_digits_count_in_the_error(self) -> None:
        found = self.limit([f"{term:.6f}" for term in ALTERNATING], "--method", "levin")
        self.assert_limit(found, LOG_TWO, "1e-4")
        self.assertGreaterEqual(Decimal(found["error"]), Decimal("5e-7"))

    def test_exact_decimals_can_be_declared(self) -> None:
        self.assert_limit(self.limit(["0.9", "0.99", "0.999", "0.9999", "0.99999"], "--exact"), Decimal(1), "1e-29")

    def test_a_converged_sequence_keeps_its_value(self) -> None:
        for method in ["shanks", "wynn", "richardson", "levin"]:
            self.assert_limit(self.limit([7] * 6, "--method", method), Decimal(7), "1e-29")

    def test_a_zero_denominator_gives_a_null_entry(self) -> None:
        found = self.limit([-64, -32, 0, 16, 24, 28, 30, 31])
        self.assertIsNone(found["table"][1][0])
        self.assert_limit(found, Decimal(32), "1e-28")

    def test_a_divergent_sequence_gets_no_error(self) -> None:
        for terms in [[1, 2, 3, 4, 5], [1, 3, 7, 15, 31, 63]]:
            self.assertIsNone(self.limit(terms, code=1)["error"])

    def test_only_right_digits_are_shown_as_the_limit(self) -> None:
        text = run("extrapolate", given="\n".join(map(str, ALTERNATING[:9])).encode()).stdout.decode()
        shown = text.splitlines()[-1].removeprefix("limit: ")
        self.assertGreater(len(shown), 4)
        self.assert_digits(shown, LOG_TWO, len(shown) - 2)

    def test_reads_a_spreadsheet_column(self) -> None:
        saved = "Partial sums\r\n" + "".join(f"{term:.12f}\r\n".replace(".", ",") for term in ALTERNATING)
        found = json.loads(run("extrapolate", "--json", given=saved.encode("utf-16")).stdout)
        self.assertEqual(found, self.limit(f"{term:.12f}" for term in ALTERNATING))

    def test_a_column_of_n_is_dropped(self) -> None:
        expected = self.limit(ALTERNATING)
        for mark in [",", ";", "\t", " "]:
            rows = [f"{n}{mark}{term}" for n, term in enumerate(ALTERNATING, 1)]
            self.assertEqual(self.limit(rows), expected)
            self.assertEqual(self.limit([f"n{mark}sum", *rows]), expected)
        self.assertEqual(
            self.limit(["h,sum,note", *(f"0.1,{term},a" for term in ALTERNATING)], "--column", "Sum"), expected
        )

    def test_a_better_method_is_suggested(self) -> None:
        sums = accumulate(Decimal(1) / n**2 for n in range(1, 21))
        done = run("extrapolate", given="".join(f"{term:.20f}\n" for term in sums).encode())
        self.assertIn(b"estimated error", done.stdout)
        self.assertRegex(done.stderr, b"--method (levin|richardson).* 1.64493")

    def test_the_input_is_never_overwritten(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            terms, link = Path(folder, "terms.txt"), Path(folder, "link.txt")
            terms.write_text("1\n2\n")
            link.symlink_to(terms)
            self.assert_invalid("overwrite", "extrapolate", str(terms), "--csv", str(link))
            with terms.open("rb") as given, terms.open("ab") as appended:
                for words, output in [(["extrapolate", "--csv", str(terms)], None), (["batch", "--json"], appended)]:
                    done = subprocess.run(
                        [PROGRAM, *words], stdin=given, stdout=output, stderr=subprocess.PIPE, check=False
                    )
                    self.assertIn(b"the file that is read", done.stderr)
            self.assertEqual(terms.read_text(), "1\n2\n")

    def test_bad_input_is_named(self) -> None:
        self.assertIn("empty", self.limit([], code=2)["message"])
        self.assertIn("line 3", self.limit([1, 2, "1/0"], code=2)["message"])
        self.assertIn("--ratio", self.limit([1, 2], "--method", "richardson", "--ratio", "1", code=2)["message"])
