import csv
import io
import json
import shutil
import signal
import subprocess
import unittest
from decimal import Decimal
from typing import Any

from program import ENDLESS, PATIENCE, PROGRAM, ProgramTest, run, start

SLOW_ROW = f"slow,{ENDLESS[0]},0,1,100000\n"


def results(table: str | bytes, *options: str) -> list[Any]:
    done = run("batch", "--json", *options, given=table.encode() if isinstance(table, str) else table)
    return [json.loads(line) for line in done.stdout.splitlines()]


def powers(count: int) -> str:
    return "id,formula,a,b,k\n" + "".join(f"r{k},x^(1/k),0,1,{k}\n" for k in range(1, count + 1))


class BatchTest(ProgramTest):
    def assert_values(self, table: str | bytes, expected: list[str], *options: str) -> None:
        """Each expected text is the value of a row, or a part of the message that refuses it."""
        rows = results(table, *options)
        self.assertEqual(len(rows), len(expected), rows)
        for row, text in zip(rows, expected, strict=True):
            if row["status"] == "invalid":
                self.assertIn(text, row["message"])
                self.assertRegex(text, "[a-z]")
            else:
                self.assert_digits(row["value"], Decimal(text), 30)


class Rows(BatchTest):
    def test_results_keep_the_order_of_the_table(self) -> None:
        rows = results(powers(60), "--threads", "4")
        self.assertEqual([row["id"] for row in rows], [f"r{k}" for k in range(1, 61)])
        for k, row in enumerate(rows, 1):
            self.assert_digits(row["value"], Decimal(k) / (k + 1), 30)

    def test_further_columns_are_parameters_where_they_are_used(self) -> None:
        table = "formula,a,b,A,K,remark,e\nA*m,0,k,3,2,near-pole?\nA,0,1,,,$\ne,0,1,,,,5\nk,0,1\n"
        self.assert_values(table, ["24", "7", "is built in", "is empty"], "--let", "m=K^2", "--let", "A=7")
        self.assert_values("formula,a,b,K\nk,0,1,2\n", ["letter case"], "--let", "k=1")
        self.assert_values("formula,a,b\nk,0,1\n", ["twice"], "--let", "k=1", "--let", "k=2")

    def test_a_bad_row_spoils_no_other(self) -> None:
        table = 'formula,a,b\n1/2x,0,1\nmax(x,1),0,1\n"x,0,1\nx,0\n"x",0,2\n'
        self.assert_values(table, ["line 2: the integrand", "4 cells", "unexpected character", "upper limit", "2"])
        self.assertEqual(run("batch", given=table.encode()).returncode, 1)

    def test_a_slow_row_spoils_no_other(self) -> None:
        rows = results(f"id,formula,a,b,digits\n{SLOW_ROW}next,x,0,2,\n", "--timeout", "2", "--threads", "1")
        self.assertEqual([row["status"] for row in rows], ["not_converged", "converged"])

    def test_values_are_graded(self) -> None:
        rows = results("formula,a,b,digits,value\nx^2,0,1,5,0.33333333333333331\nx^2,0,1,,0.333\nx^2,0,1,,\n")
        self.assertEqual([row.get("within_tolerance") for row in rows], [True, False, None])
        self.assertEqual([row.get("correct_digits") for row in rows], [16, 3, None])
        self.assertEqual((rows[0]["id"], rows[0]["digits"]), ("1", 5))

    def test_rows_stream_and_ctrl_c_keeps_them(self) -> None:
        with start("batch", "--threads", "2", "--timeout", str(PATIENCE)) as process:
            assert process.stdin and process.stdout
            process.stdin.write(f"id,formula,a,b,digits\nfirst,x,0,2,\n{SLOW_ROW}".encode())
            process.stdin.flush()
            lines = [process.stdout.readline(), process.stdout.readline()]
            process.send_signal(signal.SIGINT)
            lines += process.stdout.readlines()
            self.assertEqual(process.wait(), 1)
        self.assertTrue(lines[1].startswith(b"first,converged,2"))
        self.assertTrue(all(line.startswith(b"slow,not_converged,") for line in lines[2:]))

    def test_csv_never_holds_a_live_formula(self) -> None:
        names = ["=1+1", "+a", "-a", "@SUM(A1)", 'a;=1,"b"']
        table = io.StringIO()
        csv.writer(table).writerows([["id", "formula", "a", "b"], *([name, "-x", "0", "2"] for name in names)])
        rows = list(csv.DictReader(io.StringIO(run("batch", given=table.getvalue().encode()).stdout.decode())))
        self.assertEqual([row["id"] for row in rows], ["'=1+1", "'+a", "'-a", "'@SUM(A1)", 'a;\'=1,"b"'])
        self.assert_digits(rows[0]["value"], Decimal(-2), 30)
        self.assertEqual([row["id"] for row in results(table.getvalue())], names)

    @unittest.skipUnless(shutil.which("parallel"), "needs GNU Parallel")
    def test_gnu_parallel_splits_a_table(self) -> None:
        words = ["parallel", "--pipe", "--header", ":", "-N", "7", "--keep-order", PROGRAM, "batch", "--json"]
        done = subprocess.run(words, input=powers(20).encode(), capture_output=True, timeout=PATIENCE, check=True)
        split = [json.loads(line) for line in done.stdout.splitlines()]
        whole = results(powers(20))
        self.assertEqual(len(whole), 20)
        self.assertEqual([(row["id"], row["value"]) for row in split], [(row["id"], row["value"]) for row in whole])


class Files(BatchTest):
    def test_encodings_and_line_ends(self) -> None:
        table = "id,formula,a,b\nGröße,3x² – 1,0,2\n"
        for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]:
            for end in ["\n", "\r\n", "\r"]:
                with self.subTest(encoding=encoding, end=end):
                    (row,) = results(table.replace("\n", end).encode(encoding))
                    self.assertEqual((row["id"], Decimal(row["value"])), ("Größe", 6))

    def test_another_code_page_can_be_named(self) -> None:
        table = "id,formula,a,b\nшаг,x,0,2\n".encode("cp1251")
        self.assertIn(b"--encoding", run("batch", given=table).stderr)
        self.assertEqual(results(table, "--encoding", "CP1251")[0]["id"], "шаг")
        self.assert_values("formula,a,b\n2π,0,1\n".encode("mac-roman"), ["unexpected character"])

    def test_layouts(self) -> None:
        for table in [
            "Run 3, March\n\n FORMULA ,A,B\n\n,,\nx,0,2",
            'sep=;\n"b";"a";"Formula";;\n"2";"0";"x";;\n',
            "\tformula\ta\tb\n# a comment\n1\t x\u00a0\t0\t2\n\tformula\ta\tb\n",
            'id,formula,a,b\n"two\nlines",\'--x,0,2\n',
        ]:
            with self.subTest(table):
                self.assert_values(table, ["2"])

    def test_other_titles(self) -> None:
        self.assert_values("Integrand,Lower,Upper,a\na*x,0,2,3\n", ["6"])
        self.assert_values("id;formula\n1;NIntegrate[x,{x,0,2}]\n", ["2"])
        self.assertIn(b"did you mean digits?", run("batch", given=b"formula,a,b,digit\nx,0,1,5\n").stderr)

    def test_decimal_commas(self) -> None:
        self.assert_values("formula;a;b\n0,5*pow(2,3);0;1,5E+00\n1;0;1,250\n1;0;1.234,5\n", ["6", "1.25", "1234.5"])
        self.assert_values("formula;a;b\n1;0;1.250\n1;0,5;1.250\n", ["1.25", "ambiguous"])
        self.assert_values("formula\ta\tb\n1\t0\t0,5\n1\t0\t1,250\n", ["0.5", "ambiguous"])
        self.assert_values("formula\ta\tb\n1\t0\t1,250\n", ["1250"], "--decimal", "point")
        self.assert_values("formula\ta\tb\n1\t0,5\t1.250\n", ["1249.5"], "--decimal", "comma")
        self.assert_values("formula;a;b\n1;0;1\u00a0250,5\n1;(0,5);1\n", ["1250.5", "0,5 or -0,5"])
        self.assert_values("formula;a;b\nmath.log(6+2,2);0;1\n", ["3"])

    def test_a_comma_that_could_part_arguments_or_be_decimal(self) -> None:
        def values(formulas: list[str], *options: str) -> list[Any]:
            rows = results("formula;a;b\n" + "".join(f"{formula};0;0,25\n" for formula in formulas), *options)
            return [row.get("value") or row["message"] for row in rows]

        doubtful = ["ellipe(0,5*x)", "zeta(x+2,5)", "ζ(x+2,5)", "psi(1,5+x)", "Gamma[2,5+x]", "laguerre(2,1,x)"]
        for message in values(doubtful):
            self.assertRegex(message, r"'(\d),(\d)' in \w+ is ambiguous; write \1\.\2 .* or \1, \2 ")
        points = ["ellipe(0.5*x)", "zeta(x+2.5)", "ellipe(0.5, 0.25*x)", "pow(2, 3)"]
        commas = ["ellipe(0,5*x)", "zeta(x+2,5)", "ellipe(0,5, 0,25*x)", "pow(2,3)"]
        self.assertEqual(values(commas, "--decimal", "comma"), values(points))
        self.assert_values("formula;a;b\nzeta(0,5);0;1\n", ["-4.5"], "--decimal", "point")
        self.assert_values("formula;a;b\nzeta(0, 5);0;1\nzeta(0,1.5);0;1\nmax(1,2);0;1\n", ["-4.5", "-1", "2"])

    def test_an_unusable_file_names_the_cause(self) -> None:
        self.assert_invalid("No such file", "batch", "no-such-table.csv")
        for cause, table in [
            ("needs a header", b""),
            ("line 2 lacks b", b"title\nformula,a,upper\n"),
            ("two columns named a", b"formula,a,a,b\n"),
            ("save the sheet as CSV", b"PK\x03\x04"),
        ]:
            self.assert_values(table, [cause])
            self.assertEqual(run("batch", given=table).returncode, 2)
