"""Operands that stay, along a whole stretch, at a value where a general formula fails."""

import json
import math
import os
import subprocess
import unittest


def integrate(formula, lower, upper, *options):
    command = [os.environ["ANTIQUAD"], "integrate", formula, lower, upper, "--digits", "8", "--json", "--threads", "1"]
    return json.loads(subprocess.run([*command, *options], capture_output=True, text=True, check=False).stdout)


def value_of(answer):
    return complex(float(answer["value"]), float(answer.get("imag", 0)))


class Stretches(unittest.TestCase):
    def test_the_value_there_is_counted(self):
        hyperbolic_sine_integral = sum(1 / ((2 * k + 1) * math.factorial(2 * k + 1)) for k in range(12))
        cases = [
            ("lgamma(-1/2-i*floor(x))", "0", "1", complex(math.log(2 * math.sqrt(math.pi)), -math.pi)),
            ("sinc(i*max(x,0))", "-1", "1", 1 + hyperbolic_sine_integral),
            ("sign(i*max(x,0))", "-1", "1", 1j),
            ("max(x,0)^(1+i)", "-1", "1", 1 / (2 + 1j)),
            ("arg(max(x,0)^2*exp(i*x))", "-1", "1", 0.5),
            ("integral(log(y),y,0,max(0,x))", "-1", "1", -0.75),
            ("arg(max(x,0)^2*(1+i))", "-1", "1", math.pi / 4),
            ("polylog(floor(x),-1)", "1", "2", -math.log(2)),
        ]
        for formula, lower, upper, exact in cases:
            with self.subTest(formula):
                answer = integrate(formula, lower, upper)
                self.assertEqual(answer["status"], "converged", answer["message"])
                self.assertLess(abs(value_of(answer) - exact), 1e-6)

    def test_a_region_on_which_an_operand_stays_is_counted_or_refused(self):
        answer = integrate("integral(ellipe(min(x+y,1)),y,0,1)", "0", "1", "--timeout", "2")
        if answer["status"] != "not_converged":
            self.assertEqual(answer["status"], "converged")
            self.assertLess(abs(value_of(answer) - (0.5 + 28 / 45)), 1e-6)

    def test_a_pole_of_the_general_formula_is_no_verdict(self):
        for formula, lower, upper in [("binomial(-2,floor(x))", "0", "3"), ("agm(max(x,0),1)", "-1", "1")]:
            with self.subTest(formula):
                self.assertIn(integrate(formula, lower, upper)["status"], ("converged", "not_converged"))

    def test_a_simplified_call_keeps_its_domain(self):
        for formula, lower, upper in [("uppergamma(x,0)", "-0.75", "-0.25"), ("polylog(x,1)", "0.25", "0.5")]:
            with self.subTest(formula):
                self.assertEqual(integrate(formula, lower, upper)["status"], "undefined")

    def test_an_identity_is_not_carried_past_its_domain_on_a_tail(self):
        self.assertEqual(integrate("ellipk(1-200/(100+(x-1000)^2))/x^2", "1", "inf")["status"], "converged")
