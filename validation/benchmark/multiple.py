"""Times multiple integrals beside nested mpmath and PARI, and prints Markdown. docs/multiple.md gives the method."""

import argparse
import csv
import math
import re
import resource
import statistics
import subprocess
import sys
from pathlib import Path

import mpmath

ROOT = Path(__file__).resolve().parents[2]
WORKER = ROOT / "build/validation/benchmark/benchmark_antiquad_worker"
REPEATS = 5
GROWTH = {
    "integral(1/(1+x^2+y^2),y,0,1)": (30, 100, 300),
    "integral(integral(1/(1+x^2+y^2+z^2),z,0,1),y,0,1)": (20, 50, 100),
}

MPMATH = """
import time
from mpmath import *
mp.dps = {digits} + 3
start = time.process_time()
value = quad(lambda x: quad(lambda y: {f}, [{c}, {d}]), [{a}, {b}])
print(value, time.process_time() - start)
"""
PARI = """
default(realprecision, {digits});
start = getabstime();
value = intnum(x = {a}, {b}, intnum(y = {c}, {d}, {f}));
printf("%.{digits}e %f", value, (getabstime() - start) / 1000.);
"""


def ours(formula: str, limits: tuple[str, str], digits: int) -> tuple[float, int, float]:
    """The CPU seconds, samples and peak MB of one cold run, which must be proved."""
    with subprocess.Popen([WORKER, str(digits), "1", formula, *limits], stdout=subprocess.PIPE, text=True) as worker:
        seconds, value, _, samples, kilobytes = worker.stdout.readline().split() if worker.stdout else ()
        worker.kill()
    if value == "nan":
        sys.exit(f"{formula} was not proved to {digits} digits")
    return float(seconds), int(samples), int(kilobytes) / 1024


def rival(command: list[str], script: str, exact: str, digits: int, limit: float) -> float | str:
    """CPU seconds if the value is right but for the last two digits; else what went wrong."""
    seconds = math.ceil(limit)
    done = subprocess.run(
        command,
        input=script,
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds)),
    )
    if done.returncode < 0:
        return f"over {seconds} s"
    try:
        value, spent = done.stdout.replace(" e", "e").split()
        is_right = abs(mpmath.mpf(value) / mpmath.mpf(exact) - 1) < mpmath.mpf(10) ** (2 - digits)
    except ValueError:
        return "fails"
    return float(spent) if is_right else "wrong"


def race(row: dict[str, str], digits: int, limit: float) -> list[float | str]:
    """PARI, with a hint that tails fall exponentially and then without; then mpmath, cut off at PARI's time."""
    f, _, c, d = row["formula"].removeprefix("integral(")[:-1].split(",")
    parts = {"f": f, "a": row["a"], "b": row["b"], "c": c, "d": d}
    in_pari: float | str = "fails"
    for tail in (r"[\1oo, 1]", r"\1oo") if "inf" in parts.values() else ("",):
        texts = {key: re.sub(r"(-?)inf", tail, text).replace("pi", "Pi") for key, text in parts.items()}
        if not isinstance(in_pari, float):
            in_pari = rival(["gp", "-qf"], PARI.format(digits=digits, **texts), row["value"], digits, limit)
    texts = {key: re.sub(r"\d+\.\d+", r"mpf('\g<0>')", text).replace("^", "**") for key, text in parts.items()}
    patience = in_pari if isinstance(in_pari, float) else limit
    return [in_pari, rival([sys.executable], MPMATH.format(digits=digits, **texts), row["value"], digits, patience)]


def compare(options: argparse.Namespace) -> None:
    print("| Integral | antiquad, ms | PARI, ms | mpmath, ms | Speed-up |\n|---|--:|--:|--:|--:|")
    with (ROOT / "validation/integrals/multiple.tsv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["kind"] == "classical"]
    gains = []
    for row in (row for row in rows if row["formula"].count("integral") == 1):
        seconds = min(ours(row["formula"], (row["a"], row["b"]), options.digits)[0] for _ in range(REPEATS))
        times = race(row, options.digits, options.limit)
        right = [spent for spent in times if isinstance(spent, float)]
        gains += [min(right) / seconds] if right else []
        cells = [f"{1000 * spent:.1f}" if isinstance(spent, float) else spent for spent in (seconds, *times)]
        print("|", " | ".join([row["id"], *cells, f"{gains[-1]:.0f}" if right else ""]), "|", flush=True)
    print(f"\nThe geometric mean over the {len(gains)} with a right rival is {statistics.geometric_mean(gains):.0f}.\n")


def growth(_: argparse.Namespace) -> None:
    print("| Integral | Digits | Samples | Seconds | Peak MB |\n|---|--:|--:|--:|--:|")
    for formula, all_digits in GROWTH.items():
        for digits in all_digits:
            seconds, samples, memory = ours(formula, ("0", "1"), digits)
            print(f"| `{formula}` | {digits} | {samples:,} | {seconds:.3g} | {memory:.0f} |", flush=True)


def main() -> None:
    modes = {"compare": compare, "growth": growth}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--modes", nargs="+", choices=modes, default=list(modes))
    parser.add_argument("--digits", type=int, default=30)
    parser.add_argument("--limit", type=float, default=10, help="cut a rival off at so many CPU seconds")
    options = parser.parse_args()
    mpmath.mp.dps = options.digits + 10
    for mode in options.modes:
        modes[mode](options)


if __name__ == "__main__":
    main()
