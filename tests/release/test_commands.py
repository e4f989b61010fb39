"""Command lines written for release 9a6f631. Each value is a closed form, or an entry of the paper's tables."""

import json
import shlex
from decimal import Decimal

from program import ProgramTest, run

PI = Decimal("3.14159265358979323846264338327950288419716939937510")
ONE = Decimal(1)
LOG_TWO = Decimal(2).ln()

INTEGRALS = [
    ("'sqrt(tan(x))' 0 pi/2 --prove", PI / Decimal(2).sqrt()),
    ("'exp(-x^2)' -inf inf --threads 1 --timeout 100", PI.sqrt()),
    ("'-x^2' -1 2 --break 0 --max-evaluations 1e6", Decimal(-3)),
    ("'t^s' 0 1 --var t --let s=-1/3", Decimal("1.5")),
    ("'besselj(0,x)' 0 inf", ONE),
    ("'np.exp(-x)*x**2' 0 oo", Decimal(2)),
    ("'Exp[-x] Sqrt[x]' 0 Infinity", PI.sqrt() / 2),
    ("'3x² − 1' 0 2", Decimal(6)),
    ("'2.5D0*X**4 + Log[2, 8]' 0 1", Decimal("3.5")),
    # Names that have since been built in.
    ("'x^beta' 0 1 --let beta=2", ONE / 3),
    ("'beta(1-x)' 0 1 --let beta=2", ONE),
    ("'BETA(1-x)' 0 1 --let beta=2", ONE),
    ("'x^i' 0 1 --let i=3", ONE / 4),
    ("'2i*x + 2.5i' 0 1 --let i=3", Decimal("10.5")),
    ("'I*x' 0 1 --let i=3", Decimal("1.5")),
    ("'2j*x' 0 1 --let j=3", Decimal(3)),
    ("'i^2' 0 3 --var i", Decimal(9)),
    ("'sum(1+x)*if*integral*int' 0 2 --let sum=2 --let if=3 --let integral=5 --let int=7", Decimal(840)),
    ("'si*chi*re*mod*catalan' 0 1 --let si=2 --let chi=3 --let re=5 --let mod=7 --let catalan=11", Decimal(2310)),
    ("'x dx' 0 2 --let dx=3", Decimal(6)),
    ("'lambda*x' 0 2 --let lambda=3", Decimal(6)),
    ("'polygamma(x)' 2 3", LOG_TWO),
    ("'psi(x)' 2 3", LOG_TWO),
    ("'ellipe(x)' 0 1", Decimal(4) / 3),
]

VERDICTS = [
    ("'sin(x)' -1 1", "zero", 0),
    ("'exp(x)' 0 1 --method gauss -n 3", "fixed_order", 0),
    ("'1/x' 0 1", "divergent", 1),
    ("'sqrt(x)' -1 1", "undefined", 1),
    ("'1/2x' 0 1", "invalid", 2),
]

OUTPUTS = [
    ("integrate 'exp(x)/(x^2+1e-24)' -1 1 --digits 13", "3141592653589\n"),
    ("integrate 'exp(-x)/sqrt(x)' 0 1 --factor '2*sqrt(x)' -n 5 --digits 14", "1.4936485952414\n"),
    ("integrate 'exp(-x)/sqrt(x)' 0 1 --method de -n 10 --de-range 4.25 --digits 14", "1.4880045124688\n"),
    ("integrate x 0 1 --type double --digits 5", "0.50000\n"),
    ("antiderivative '2*x' 0 2 --grid 3 --digits 3", "x,value\n0,0\n1,1.00\n2,4.00\n"),
]


class Release(ProgramTest):
    def test_integrals_keep_their_values(self) -> None:
        for line, exact in INTEGRALS:
            with self.subTest(line):
                answer = self.answer("integrate", *shlex.split(line))
                self.assert_digits(answer["value"], exact, 30)
                self.assertNotIn("imag", answer)

    def test_verdicts_keep_their_exit_codes(self) -> None:
        for line, status, code in VERDICTS:
            with self.subTest(line):
                self.assertEqual(self.answer("integrate", *shlex.split(line), code=code)["status"], status)

    def test_standard_output_keeps_its_form(self) -> None:
        for line, output in OUTPUTS:
            with self.subTest(line):
                self.assertEqual(run(*shlex.split(line)).stdout.decode(), output)

    def test_json_keeps_its_keys(self) -> None:
        for line, keys in [
            ("integrate x 0 1", "status value error digits proved evaluations probes method message seconds"),
            ("integrate x 0 1 --explain", "sampling_seconds explanation"),
            ("antiderivative x 0 1 --at 1", "points"),
            ("check x 0 1 0.5", "reference relative_error correct_digits ulps within_tolerance"),
            ("check x 0 1 0.5", "reference_with_double_inputs explained_by_double_inputs"),
            ("study x 0 1 --orders 2:5", "status message reference methods"),
            ("study 1/sqrt(x) 0 1 --cutoffs 1e-10:1e-16", "table value error cutoffs errors reference"),
        ]:
            with self.subTest(line):
                self.assertLessEqual(set(keys.split()), set(self.answer(*line.split())))

    def test_a_table_keeps_the_meaning_of_its_columns(self) -> None:
        table = b"Integrand\nid,formula,a,b,i,lower,upper,imag\nr,i*lower*upper*imag*x,0,2,2,3,5,7\n"
        lines = run("batch", "--digits", "5", given=table).stdout.decode().splitlines()
        self.assertEqual(lines[0], "id,status,value,error,proved,evaluations,method,message")
        self.assertEqual(lines[1].split(",")[:3], ["r", "converged", "420.00"])

    def test_a_sequence_keeps_its_limit(self) -> None:
        found = json.loads(run("extrapolate", "--json", given=b"1\n3/2\n7/4\n15/8\n31/16\n").stdout)
        self.assert_digits(found["value"], Decimal(2), 28)
