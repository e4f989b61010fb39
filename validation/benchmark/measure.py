"""Runs a worker in a fresh process, and reads its times."""

import math
import os
import queue
import subprocess
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import mpmath
from contenders import Job

START_UP_SECONDS = 0.15  # Allowed beyond the cut-off, and never counted in a time.
QUICK_SECONDS = 0.1  # Shorter runs are repeated, and the least time counts.


@dataclass
class Timing:
    """CPU seconds; infinite, with a reason, where there is no right answer."""

    cold: float = math.inf
    warm: float = math.inf
    failure: str = "n/a"
    foreseen: float = 0  # After a wrong answer: the least a right one will take, as digits cost samples in proportion.
    value: str = ""
    form: int = 0  # Which of its forms a rival was given.
    stopped_at: float = math.inf  # If it was cut off: the least it would have taken.
    figures: list[float] = field(default_factory=list)  # What the cold run printed after the value.


def cpu_seconds(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def right_digits(value: str, exact: mpmath.mpf) -> float:
    """The significant digits that are right to one unit in the last place."""
    error = abs(mpmath.mpf(value) - exact)
    with mpmath.workdps(20):
        return float(mpmath.floor(mpmath.log10(abs(exact))) + 1 - mpmath.log10(error))


def too_slow(cut_off: float) -> Timing:
    return Timing(failure=f"> {cut_off * 1000:.0f}", stopped_at=cut_off)


def run_once(job: Job, exact: mpmath.mpf, digits: int, cut_off: float, with_warm: bool) -> Timing:
    environment = os.environ | {"LD_BIND_NOW": "1", "ANTIQUAD_KERNELS": job.kernels}  # Linking is part of start-up.
    with subprocess.Popen(
        job.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, text=True
    ) as worker:
        assert worker.stdin and worker.stdout
        worker.stdin.write(job.script)
        worker.stdin.close()
        lines: queue.Queue[list[str]] = queue.Queue()

        def read(output: Iterable[str]) -> None:
            for line in output:
                lines.put(line.split())
            lines.put([])

        reader = threading.Thread(target=read, args=[worker.stdout])
        reader.start()
        try:
            while cpu_seconds(worker.pid) <= cut_off + START_UP_SECONDS or not lines.empty():
                try:
                    return collect(lines.get(timeout=0.05), lines, exact, digits, with_warm)
                except queue.Empty:
                    continue
            return too_slow(cut_off)
        finally:
            worker.kill()
            reader.join()


def collect(first: list[str], rest: queue.Queue[list[str]], exact: mpmath.mpf, digits: int, with_warm: bool) -> Timing:
    if not first:
        return Timing(failure="failed")
    if first[1] == "nan":
        return Timing(failure="refused")
    if (reached := right_digits(first[1], exact)) < digits:
        return Timing(failure="wrong", foreseen=float(first[0]) * digits / max(reached, digits / 8))
    timing = Timing(float(first[0]), value=first[1], figures=[float(figure) for figure in first[2:]])
    spent = 0.0
    while with_warm and spent < QUICK_SECONDS and (line := rest.get()):
        timing.warm = min(timing.warm, float(line[0]))
        spent += float(line[0])
    return timing


def measure(jobs: Iterable[Job], exact: mpmath.mpf, digits: int, cut_off: float, with_warm: bool = True) -> Timing:
    """The times of the first job whose answer is not wrong."""
    timing = Timing()
    for job in jobs:
        timing = run_once(job, exact, digits, cut_off, with_warm)
        if timing.cold < QUICK_SECONDS:
            again = [run_once(job, exact, digits, cut_off, with_warm=False) for _ in range(2)]
            warm, timing = timing.warm, min([timing, *again], key=lambda run: run.cold)
            timing.warm = warm
        if timing.failure != "wrong":
            break
        if timing.foreseen > cut_off + START_UP_SECONDS:
            return too_slow(cut_off)
    return timing
