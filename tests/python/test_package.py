# mypy: allow-untyped-calls
"""The installed Python package. tests/python/check installs it and runs these."""

import math
import pickle
import signal
import threading
import time
import unittest
from fractions import Fraction
from typing import Any

import antiquad
import mpmath
import numpy as np
import sympy
from mpmath import mp

# Too long for any machine that runs these tests.
ENDLESS = ("zeta(2+sin(x))*gamma(1+exp(x))", 0, 1)


class PackageTest(unittest.TestCase):
    def assert_right(self, found: antiquad.Result, exact: Any, digits: int = 30) -> None:
        """`exact` gives the value at the current precision."""
        self.assertEqual(found.status, "converged", found.message)
        with mp.workdps(digits + 30):
            self.assertLessEqual(abs(found.value - exact()), found.error)
            self.assertLessEqual(found.error, abs(exact()) * mp.mpf(10) ** (1 - digits))


class Forms(PackageTest):
    def test_text_has_all_its_digits_whatever_the_precision(self) -> None:
        for digits in [100, 5000]:
            found = antiquad.integrate("exp(-x)/sqrt(x)", 0, 1, digits=digits)
            self.assert_right(found, lambda: mp.sqrt(mp.pi) * mp.erf(1), digits)
        self.assertEqual((found.proved, found.sampled, mp.dps), (True, False, 15))
        self.assert_right(antiquad.integrate(r"\int_0^1 t^s dt", let={"s": Fraction(1, 3)}), lambda: mp.mpf(3) / 4)
        self.assert_right(antiquad.integrate("1/x", 1, 1, via=[1j, -1, -1j]), lambda: 2j * mp.pi)

    def test_numbers_cross_exactly(self) -> None:
        with mp.workdps(60):
            third = mp.mpf(1) / 3
        for limit in [0.1, -third, np.float32(0.1), 10**40 + 1, mp.pi]:
            exact = float(limit) if isinstance(limit, np.float32) else limit
            self.assert_right(antiquad.integrate("1", 0, limit, digits=50), lambda e=exact: +mp.convert(e), 50)

    def test_sympy(self) -> None:
        t, u, a = sympy.symbols("t u a")
        self.assert_right(antiquad.integrate(sympy.log(t) / (1 + t), 0, 1), lambda: -(mp.pi**2) / 12)
        self.assert_right(
            antiquad.integrate(sympy.Integral(sympy.exp(-a * t), (t, 0, sympy.oo)), let={a: 4}), lambda: 0.25
        )
        self.assert_right(antiquad.integrate(sympy.Integral(6 * u, (u, 0, t), (t, 0, 1))), lambda: 1)
        self.assert_right(antiquad.integrate(sympy.Piecewise((1, t < 1), (3, True)), 0, 2), lambda: 4)
        with self.assertRaisesRegex(ValueError, "symbol e has no value"):
            antiquad.integrate(sympy.Symbol("e") * t, 0, 1, var="t")

    def test_callables_are_traced(self) -> None:
        def doubling(x: Any) -> Any:
            for _ in range(60):
                x = (x + x) / 2
            return x

        for f, exact in [
            (lambda x: antiquad.exp(-(10**12) * (x - 0.3) ** 2), lambda: mp.sqrt(mp.pi) / 10**6),
            (lambda x: np.log(x) / (np.float64(1) + x), lambda: -(mp.pi**2) / 12),
            (lambda x: np.where(x > 0.5, np.arctan(0 * x + 1), mp.mpf(0) * x), lambda: mp.pi / 8),
            (lambda x: -(x**2) / (2 / -x), lambda: 0.125),
            (doubling, lambda: 0.5),
        ]:
            found = antiquad.integrate(f, 0, 1)
            self.assert_right(found, exact)
            self.assertTrue(found.proved)

    def test_other_callables_are_sampled_and_say_so(self) -> None:
        for f, exact in [
            (lambda x: mpmath.exp(-x) / mpmath.sqrt(x), lambda: mp.sqrt(mp.pi) * mp.erf(1)),
            (lambda x: 1 / mpmath.sqrt(1 - x), lambda: 2),
            (lambda x: x if x < 0.5 else antiquad.exp(x), lambda: 0.125 + mp.e - mp.sqrt(mp.e)),
            (mpmath.expj, lambda: (mp.expj(1) - 1) / 1j),
        ]:
            found = antiquad.integrate(f, 0, 1)
            self.assert_right(found, exact)
            self.assertEqual((found.sampled, found.proved, mp.dps), (True, False, 15))
            self.assertIn("sampled", repr(found))

    def test_floats_claim_only_their_digits(self) -> None:
        self.assert_right(antiquad.integrate(math.exp, 0, 1), lambda: mp.e - 1, 13)
        self.assertEqual(antiquad.integrate(math.exp, 0, 1, digits=30).status, "not_converged")


class Calls(PackageTest):
    def test_quad_follows_mpmath(self) -> None:
        with mp.workdps(40):
            for found, exact in [
                (antiquad.quad(lambda x: mpmath.exp(-(x**2)), [-mp.inf, 0, mp.inf]), mp.sqrt(mp.pi)),
                (antiquad.quad(mpmath.sin, [0, mp.pi]), 2),
                (antiquad.quad(lambda z: 1 / z, [1, 1j, -1, -1j, 1]), 2j * mp.pi),
                (antiquad.quad(mpmath.exp, [0, 1j]), mp.expj(1) - 1),
                (antiquad.quad(lambda x, y: x * y**2, [0, 2], [0, 3]), 18),
                (antiquad.quad(mpmath.sin, [-1, 1]), 0),
            ]:
                self.assertLessEqual(abs(found - exact), 1e-39)
        self.assertAlmostEqual(
            antiquad.quad(lambda x, y: mpmath.cos(x + y), [0, 1], [0, 1]), 2 * mp.cos(1) - mp.cos(2) - 1, 14
        )
        self.assertAlmostEqual(antiquad.quad(math.exp, [0, 1]), math.e - 1, 13)
        with self.assertRaises(antiquad.IntegrationError) as raised:
            antiquad.quad(lambda x: 1 / x, [0, 1])
        self.assertEqual(pickle.loads(pickle.dumps(raised.exception)).result.status, "divergent")

    def test_antiderivative_check_and_study(self) -> None:
        self.assertEqual([each.value for each in antiquad.antiderivative(lambda x: 2 * x, 0, 2, grid=3)], [0, 1, 4])
        self.assertAlmostEqual(antiquad.check("sqrt(x)", 0, 1, 2 / 3).ulps or 0, 1 / 3)
        self.assertEqual(antiquad.check("int(ln(x)/(1+x), x=0..1)", "-pi^2/12", digits=50).correct_digits, 50)
        self.assertFalse(antiquad.check("x", 0, 1, 0.51))
        study = antiquad.study("1/(1+x^2)", -1, 1, methods=["gauss"], orders=range(4, 30))
        self.assertAlmostEqual(study.methods[0].rate, 3 + math.sqrt(8), 1)
        self.assertIn("<svg", pickle.loads(pickle.dumps(study))._repr_svg_())

    def test_only_bad_input_raises(self) -> None:
        self.assertEqual(antiquad.integrate("1/x", 0, 1).status, "divergent")
        refused: list[tuple[str, tuple[Any, ...], dict[str, Any]]] = [
            ("ambiguous", ("1/2x", 0, 1), {}),
            ("did you mean digits", ("x", 0, 1), {"digit": 5}),
            ("whole number", ("x", 0, 1), {"digits": 2.5}),
            ("both limits", (abs, 0), {}),
            ("not a list", ("x", 0, [1]), {}),
            ("needs a formula", (mpmath.exp, 0, 1), {"principal_value": True}),
        ]
        for cause, arguments, options in refused:
            with self.assertRaisesRegex(ValueError, cause):
                antiquad.integrate(*arguments, **options)

    def test_exceptions_pass_through(self) -> None:
        with self.assertRaises(KeyError):
            antiquad.integrate(lambda x: {0: 1}[int(mpmath.exp(x))], 0, 1, digits=50)
        self.assertEqual(mp.dps, 15)

    def test_other_threads_run_and_ctrl_c_stops_the_work(self) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
        start = time.monotonic()
        with self.assertRaises(KeyboardInterrupt):
            antiquad.integrate(*ENDLESS, digits=3000, timeout=120)
        self.assertLess(time.monotonic() - start, 119)

    def test_a_sweep_runs_on_a_cluster(self) -> None:
        from distributed import Client

        problems = [antiquad.Problem(lambda x, s=s: x**s, 0, 1, digits=50) for s in range(1, 7)]
        self.assertEqual(pickle.loads(pickle.dumps(problems[0])).integrate().value, 0.5)
        with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
            results = client.gather(client.map(antiquad.Problem.integrate, problems))
        for s, found in enumerate(results, 1):
            self.assert_right(found, lambda s=s: mp.mpf(1) / (s + 1), 50)
