from decimal import Decimal

from program import ProgramTest, run


class Antiderivative(ProgramTest):
    def test_gives_each_point_in_the_order_asked(self) -> None:
        words = ["antiderivative", "exp(sqrt(x))/sqrt(x)", "0", "4", "--digits", "50"]
        points = self.answer(*words, "--at", "3", "--at", "1e-20", "--at", "1/4")["points"]
        self.assertEqual([Decimal(point["x"]) for point in points], [3, Decimal("1e-20"), Decimal("0.25")])
        for point in points:
            self.assert_digits(point["value"], 2 * Decimal(point["x"]).sqrt().exp() - 2, 50)

    def test_a_grid_includes_both_ends(self) -> None:
        lines = run("antiderivative", "exp(x)", "-1", "1", "--grid", "5").stdout.decode().splitlines()
        rows = [line.split(",") for line in lines]
        self.assertEqual([row[0] for row in rows], ["x", "-1", "-0.5", "0", "0.5", "1"])
        self.assertEqual(Decimal(rows[1][1]), 0)
        for x, value in rows[2:]:
            self.assert_digits(value, Decimal(x).exp() - Decimal(-1).exp(), 30)

    def test_a_fine_grid_takes_no_more_samples_than_a_few_integrals(self) -> None:
        integral = ["exp(-x)/sqrt(x)", "0", "1"]
        table = self.answer("antiderivative", *integral, "--grid", "200")
        self.assertEqual(len(table["points"]), 200)
        self.assertLessEqual(table["evaluations"], 3 * self.answer("integrate", *integral)["evaluations"])

    def test_reaches_an_infinite_limit(self) -> None:
        points = self.answer("antiderivative", "exp(-x)", "0", "inf", "--at", "2", "--at", "inf")["points"]
        self.assertEqual(points[1]["x"], "inf")
        self.assert_digits(points[0]["value"], 1 - Decimal(-2).exp(), 30)
        self.assert_digits(points[1]["value"], Decimal(1), 30)

    def test_explains_whatever_the_order_of_the_points(self) -> None:
        for first, second in [("1", "0.5"), ("0.5", "1"), ("0", "1")]:
            table = self.answer("antiderivative", "exp(x)", "0", "1", "--at", first, "--at", second, "--explain")
            self.assertIn("smooth", table["explanation"][1])

    def test_bad_points_are_invalid(self) -> None:
        self.assert_invalid("--at or with --grid", "antiderivative", "x", "0", "1")
        self.assert_invalid("finite limits", "antiderivative", "exp(-x)", "0", "inf", "--grid", "3")
        self.assert_invalid("from 2", "antiderivative", "x", "0", "1", "--grid", "1")
        self.assert_invalid("point 2, column 1", "antiderivative", "x", "0", "1", "--at", "1", "--at", "x")
        self.assert_invalid("interval", "antiderivative", "x", "0", "1", "--at", "2")
