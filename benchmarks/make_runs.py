"""Builds by make, measured on a given number of cores."""

import os
import statistics
import sys
from collections.abc import Sequence
from pathlib import Path

from measuring import Cost, measure

ROOT = Path(__file__).resolve().parent.parent
HTS = [sys.executable, "-m", "hts_cli"]  # in a checkout's folder, this runs that checkout's code
COST_TITLES = ("Wall (s)", "CPU (s)", "Peak (MB)")


def on_cores(command: Sequence[object], cores: int, memory: bool = False) -> Cost:
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    return measure(list(map(str, command)), memory, preexec_fn=lambda: os.sched_setaffinity(0, allowed))


def make(
    target: str, corpus: Path, work: Path, *variables: str, cores: int = 2, checkout: Path = ROOT
) -> Cost:
    command = ["make", "-C", checkout, target, f"HTS={' '.join(HTS)}", f"CORPUS={corpus}", f"WORK={work}"]
    return on_cores([*command, *variables], cores, memory=True)


def median_cells(costs: Sequence[Cost]) -> list[str]:
    """Under `COST_TITLES`."""
    columns = zip(*((cost.wall_s, cost.cpu_s, cost.peak_mb) for cost in costs), strict=True)
    return [f"{statistics.median(column):.4g}" for column in columns]
