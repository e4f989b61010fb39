"""Times antiquad beside other integrators, and prints Markdown. docs/benchmarks.md gives the method."""

import argparse
import json
import math
import re
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path

import contenders
import mpmath
from measure import Timing, measure
from problems import Form, Problem, load_sets

LEAST_CUT_OFF = 0.3
LONG_CUT_OFF = 600.0
MOST_WARM_DIGITS = 100  # Beyond, the repeats would take most of the time of the benchmark.
FINALISTS = 2  # Past 100 digits only so many rivals run: those that were the fastest at the digits before.
THREAD_ROUNDS = 5  # Each takes every kind of run in turn, so that a drift in the machine's speed meets all alike.
BALL_RIVALS = ("FLINT", "Arb")  # They bisect by themselves, so one form is enough.


@dataclass
class Row:
    problem: Problem
    ours: Timing
    rivals: dict[str, Timing]

    def fastest_rival(self, seconds: Callable[[Timing], float]) -> float:
        """If none finished, the time at which they were stopped: a lower bound."""
        least = min((seconds(timing) for timing in self.rivals.values()), default=math.inf)
        return least if least < math.inf else min((t.stopped_at for t in self.rivals.values()), default=math.inf)


def print_table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    print(f"\n### {title}\n")
    for cells in (header, ["---"] + ["--:"] * (len(header) - 1), *rows):
        print("| " + " | ".join(cells) + " |", flush=True)


def figure(number: float) -> str:
    """Three significant digits, with no exponent."""
    return f"{number:.{max(0, 2 - math.floor(math.log10(number)))}f}" if 0 < number < math.inf else "n/a"


def geometric_mean(ratios: list[float]) -> str:
    known = [ratio for ratio in ratios if 0 < ratio < math.inf]
    text = figure(statistics.geometric_mean(known)) if known else "n/a"
    return f"**{text}**" + ("" if len(known) == len(ratios) else f" ({len(known)} of {len(ratios)})")


def race(problem: Problem, digits: int, earlier: Row | None, options: argparse.Namespace) -> dict[str, Timing]:
    """Each rival's best over the forms. One that takes `patience` times the best time so far is cut off. To save
    time, they go in the order of their times at the digits before; past 100 digits, each keeps to its best form."""
    forms = problem.hinted + (problem.rewritten if options.rewritten else [])
    entries = {
        name: [i for i in range(len(forms)) if name not in BALL_RIVALS or not 0 < i < len(problem.hinted)]
        for name in contenders.RIVALS
        if name in options.rivals
    }
    if earlier:
        ranked = sorted(earlier.rivals.items(), key=lambda entry: (entry[1].cold, entry[1].stopped_at))
        entries = {name: entries[name] for name, _ in ranked}
        if digits > 100 and options.patience <= 1:
            ranked = [(name, last) for name, last in ranked if name != "Arb" or "FLINT" not in options.rivals]
            entries = {name: [last.form] for name, last in ranked[:FINALISTS]}
    exact = problem.value()
    best = math.inf
    timings = {}
    for name, indices in entries.items():
        tried = []
        for index in indices:
            cut_off = min(options.limit, max(LEAST_CUT_OFF, options.patience * best))
            jobs = contenders.RIVALS[name](forms[index], digits)
            tried.append(measure(jobs, exact, digits, cut_off, with_warm=digits <= MOST_WARM_DIGITS))
            tried[-1].form = index
            best = min(best, tried[-1].cold)
        timings[name] = min(tried, key=lambda timing: (timing.cold, timing.failure))
        timings[name].warm = min(timing.warm for timing in tried)
    return timings


def measure_row(problem: Problem, digits: int, earlier: Row | None, options: argparse.Namespace) -> Row:
    print(f"{problem.name} at {digits} digits", file=sys.stderr)
    ours = measure([contenders.antiquad(problem.printed, digits)], problem.value(), digits, options.limit)
    kept = json.loads(options.keep.read_text()) if options.keep and options.keep.exists() else {}
    key = f"{problem.name} {digits}"
    if key not in kept:
        kept[key] = {name: asdict(timing) for name, timing in race(problem, digits, earlier, options).items()}
        if options.keep:
            options.keep.write_text(json.dumps(kept))
    return Row(problem, ours, {name: Timing(**fields) for name, fields in kept[key].items()})


def print_times(title: str, rows: list[Row], seconds: Callable[[Timing], float]) -> list[str]:
    """Returns its line of the summary."""

    def cell(timing: Timing | None) -> str:
        return "" if not timing else figure(1000 * seconds(timing)) if timing.cold < math.inf else timing.failure

    names = [name for name in contenders.RIVALS if any(name in row.rivals for row in rows)]
    speed_ups = [row.fastest_rival(seconds) / seconds(row.ours) for row in rows]
    lines = [
        [row.problem.name, cell(row.ours), *(cell(row.rivals.get(name)) for name in names), figure(speed_up)]
        for row, speed_up in zip(rows, speed_ups, strict=True)
    ]
    print_table(f"{title}, in ms", ["Integral", "antiquad", *names, "Speed-up"], lines)
    worst = min(range(len(rows)), key=speed_ups.__getitem__)
    return [title, geometric_mean(speed_ups), figure(speed_ups[worst]), rows[worst].problem.name]


def chosen_sets(options: argparse.Namespace) -> dict[str, list[Problem]]:
    sets = {
        title: [p for p in problems if title == options.integrals or re.fullmatch(options.integrals, p.name)]
        for title, problems in load_sets().items()
    }
    return {title: problems for title, problems in sets.items() if problems}


def compare(options: argparse.Namespace) -> None:
    summary = []
    for title, problems in chosen_sets(options).items():
        rows: dict[str, Row] = {}
        for digits in options.digits or [30, 100, 1000]:
            mpmath.mp.dps = digits + 20
            rows = {problem.name: measure_row(problem, digits, rows.get(problem.name), options) for problem in problems}
            heading = f"{title.capitalize()}, {digits} digits"
            summary.append(print_times(f"{heading}, cold", list(rows.values()), lambda timing: timing.cold))
            if digits <= MOST_WARM_DIGITS:
                summary.append(print_times(f"{heading}, warm", list(rows.values()), lambda timing: timing.warm))
    print_table("Speed-up over the fastest rival", ["Set", "Geometric mean", "Worst", "Which"], summary)


def kernels(options: argparse.Namespace) -> None:
    worker = contenders.PROGRAMS / "benchmark_antiquad_worker"
    paths = subprocess.run([worker], check=True, capture_output=True, text=True).stdout.split()
    lines = []
    for digits in options.digits or [100, 1000]:
        mpmath.mp.dps = digits + 20
        for title, problems in chosen_sets(options).items():
            runs = [
                [
                    measure([contenders.antiquad(problem.printed, digits, kernels=path)], exact, digits, options.limit)
                    for path in paths
                ]
                for problem, exact in ((problem, problem.value()) for problem in problems)
            ]
            means = [geometric_mean([1000 * run.warm for run in column]) for column in zip(*runs, strict=True)]
            identical = all(len({run.value for run in row}) == 1 for row in runs)
            lines.append([f"{title.capitalize()}, {digits} digits", *means, "yes" if identical else "NO"])
    print_table("Vector kernels: geometric mean of warm times, in ms", ["Set", *paths, "Identical digits"], lines)


def checked_run(form: Form, exact: Callable[[], mpmath.mpf], digits: int, threads: int) -> Timing:
    mpmath.mp.dps = digits + 20
    timing = measure([contenders.antiquad(form, digits, threads)], exact(), digits, LONG_CUT_OFF, with_warm=False)
    if not timing.value:
        sys.exit(f"{form.formula} at {digits} digits on {threads} threads: {timing.failure}")
    return timing


def growth(options: argparse.Namespace) -> None:
    form = Form("exp(-x)/sqrt(x)")
    timings = {
        digits: checked_run(form, lambda: 2 * mpmath.hyp1f1(0.5, 1.5, -1, maxterms=10**6), digits, 1)
        for digits in options.digits or [100, 1000, 10_000, 100_000]
    }
    print_table(
        "Growth on `exp(-x)/sqrt(x)`, checked against its hypergeometric series",
        ["Digits", "CPU ms", "Peak memory, MB"],
        ([str(d), figure(1000 * t.cold), figure(t.figures[2] * 1.024e-3)] for d, t in timings.items()),
    )


def sampled_run(digits: int, threads: int) -> Timing:
    return checked_run(Form("x/sinh(x)", ("0", "inf")), lambda: mpmath.pi**2 / 4, digits, threads)


def side_by_side(digits: int) -> Timing:
    """The slower of two one-thread runs at once. They share nothing, so this shows what two cores can give."""
    with ThreadPoolExecutor(2) as pool:
        return max(pool.map(sampled_run, [digits] * 2, [1] * 2), key=lambda run: run.figures[0])


def threads(options: argparse.Namespace) -> None:
    lines = []
    for digits in options.digits or [2000]:
        rounds = [(sampled_run(digits, 1), sampled_run(digits, 2), side_by_side(digits)) for _ in range(THREAD_ROUNDS)]
        identical = "yes" if len({run.value for runs in rounds for run in runs}) == 1 else "NO"
        one, two, apart = (min(run.figures[0] for run in group) for group in zip(*rounds, strict=True))
        lines.append([str(digits), *map(figure, (one, two, one / two, 2 * one / apart)), identical])
    header = ["Digits", "One thread", "Two threads", "Speed-up", "That of two processes", "Identical digits"]
    print_table("Threads on `x/sinh(x)`, least wall seconds", header, lines)


def double(_: argparse.Namespace) -> None:
    print("\n### Declared weights in double, warm\n", flush=True)
    subprocess.run([contenders.PROGRAMS / "benchmark_double_ends"], check=True)


def nodes(_: argparse.Namespace) -> None:
    print("\n### Gauss-Legendre nodes, in CPU seconds\n\n```text", flush=True)
    subprocess.run([contenders.PROGRAMS / "benchmark_nodes", "1000", "1000"], check=True)
    print("```")


def main() -> None:
    sys.set_int_max_str_digits(0)  # Values have up to 100,000 digits.
    modes = {mode.__name__: mode for mode in (compare, kernels, growth, threads, double, nodes)}
    has_flint = (contenders.PROGRAMS / "benchmark_flint_worker").exists()
    installed = [name for name in contenders.RIVALS if name != "FLINT" or has_flint]
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("--modes", nargs="+", choices=modes, default=list(modes))
    parser.add_argument("--digits", nargs="+", type=int, help="in place of each mode's own; compare goes up to 1000")
    parser.add_argument(
        "--integrals", default=".*", help="field, paper, complex, or a pattern for names: 'paper-(1|9)'"
    )
    parser.add_argument("--rivals", nargs="*", choices=installed, default=installed)
    parser.add_argument("--rewritten", action="store_true", help="give the rivals changes of variable as well")
    parser.add_argument("--keep", type=Path, help="a file that keeps the rivals' times from one run to the next")
    parser.add_argument("--patience", type=float, default=1.0, help="cut a rival off at this multiple of the best")
    parser.add_argument("--limit", type=float, default=10, help="cut any run off at so many CPU seconds")
    options = parser.parse_args()
    if "compare" in options.modes and max(options.digits or [0]) > 1000:
        parser.error("the reference values of `compare` allow 1000 digits at most")
    if not chosen_sets(options):
        parser.error("no integral has such a name: see validation/benchmark/problems.py")
    for mode in options.modes:
        modes[mode](options)


if __name__ == "__main__":
    main()
