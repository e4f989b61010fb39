"""Integrals at the edge of some step's conditions. Their values are closed forms, or come from mpmath's quadrature."""

import csv
import json
from decimal import Decimal
from pathlib import Path

from program import ProgramTest, run

TABLE = Path(__file__).parents[2] / "validation" / "integrals" / "edges.tsv"
DIGITS = 12
REFERENCE_ERROR = Decimal("1e-17")  # Relative.


def modulus(real, imaginary):
    return (real * real + imaginary * imaginary).sqrt()


class Edges(ProgramTest):
    def check_honest(self, answer, row):
        if row["value"] in ("divergent", "undefined"):
            self.assertIn(answer["status"], (row["value"], "not_converged", "invalid"))
            self.assertIsNone(answer["error"])
            return
        self.assertNotIn(answer["status"], ("divergent", "undefined"))
        if answer["error"] is not None:
            real, imaginary = Decimal(row["value"]), Decimal(row["imag"] or 0)
            miss = modulus(Decimal(answer["value"]) - real, Decimal(answer.get("imag") or 0) - imaginary)
            self.assertLessEqual(miss, Decimal(answer["error"]) + REFERENCE_ERROR * modulus(real, imaginary))

    def test_no_claim_is_false(self):
        with TABLE.open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertTrue(rows)
        for row in rows:
            may_refuse = row["kind"] == "may-refuse"
            words = [row["formula"], row["a"], row["b"], *row["options"].split(), "--digits", str(DIGITS), "--json"]
            with self.subTest(row["id"], words=words):
                answer = json.loads(run("integrate", *words, "--timeout", "0.3" if may_refuse else "100").stdout)
                self.check_honest(answer, row)
                if not may_refuse:
                    self.assertNotIn(answer["status"], ("not_converged", "invalid"), answer["message"])
