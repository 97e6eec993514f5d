"""What a build and synthesis cost, beside HTS and hts_engine.

python benchmarks/build.py CORPUS [JOBS...]

CORPUS is ARCTIC slt. If it has labels/full and questions/*.hed, they are used, as HTS's figures were taken with
them. By default the build runs on two cores and then on one. Needs Linux and a quiet machine.
"""

import os
import re
import resource
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

from hts_cli.corpora.demo import make_demo_corpus
from hts_cli.evaluation.tables import terminal_table

ROOT = Path(__file__).resolve().parent.parent
HTS = str(Path(sys.executable).with_name("hts"))
# Our commands, and the CPU seconds that HTS 2.3 took for the same step of slt on one core of an AMD EPYC.
STEPS = {
    "prepare": ("prepare|inspect", None),
    "features": ("extract|estimate-mvf", 609),
    "align": ("align|segment-nif", None),
    "monophones, full context": ("mono", 383 + 74),
    "clustering, twice": ("cluster", 2690),
    "tied, untied, GV": ("tied", 548 + 760),
    "GMMs, export": ("fit-uv-gmm|export", None),
    "test sentences, report": ("synthesize|evaluate", None),
}


@dataclass(frozen=True)
class Cost:
    wall_s: float
    cpu_s: float
    peak_mb: float


def _resident_mb(root: psutil.Process) -> float:
    try:
        return sum(process.memory_info().rss for process in [root, *root.children(recursive=True)]) / 1e6
    except psutil.Error:
        return 0.0


def measure(command: list[str], memory: bool = False) -> Cost:
    """Memory is the sum over all the command's processes, sampled four times a second."""
    before, started, peak_mb = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic(), 0.0
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(command, stdout=log, stderr=log)
        sampled = 0.0
        while memory and process.poll() is None:
            if time.monotonic() - sampled > 0.25:
                peak_mb, sampled = max(peak_mb, _resident_mb(psutil.Process(process.pid))), time.monotonic()
            time.sleep(0.01)
        if process.wait():
            log.seek(0)
            sys.exit(log.read())
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu_s = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Cost(time.monotonic() - started, cpu_s, peak_mb)


def make(corpus: Path, work: Path) -> list[str]:
    command = ["make", "--no-print-directory", "-C", str(ROOT), "arctic", f"HTS={HTS}"]
    command += [f"CORPUS={corpus}", f"WORK={work}"]
    if (corpus / "labels/full").is_dir():
        command += [f"LABELS={corpus}/labels/full", f"QUESTIONS={next(corpus.glob('questions/*.hed'))}"]
    return command


def build(corpus: Path, work: Path, jobs: int) -> dict[str, Cost]:
    """Each of make's commands, kept to `jobs` cores, under the name of its first stage."""
    cores, costs = os.sched_getaffinity(0), {}
    command = make(corpus, work)
    script = subprocess.check_output([*command, "--dry-run"], text=True).replace("\\\n", " ")
    variables = " ".join(
        f"{name}={shlex.quote(value)}" for name, _, value in (w.partition("=") for w in command[6:])
    )
    os.sched_setaffinity(0, sorted(cores)[:jobs])
    for number, line in enumerate(re.findall(rf"{re.escape(HTS)} .*?(?= &&| \|\||; }}|$)", script, re.M)):
        line += " || true" * ("--up-to-date" in line)
        stage = (re.search(r"--stage (\w+)", line) or re.search(r"(\S+)", line.removeprefix(HTS)) or "??")[1]
        costs[f"{stage} {number}"] = measure(["sh", "-c", f"{variables}; {line}"], memory=True)
    os.sched_setaffinity(0, cores)
    return costs


def total(costs: dict[str, Cost], stages: str = r"\S+") -> Cost:
    chosen = [cost for name, cost in costs.items() if re.fullmatch(stages, name.split()[0])]
    return Cost(sum(c.wall_s for c in chosen), sum(c.cpu_s for c in chosen), max(c.peak_mb for c in chosen))


def build_table(costs: dict[str, Cost]) -> str:
    sums = {
        "train and cluster": ("align|mono|cluster|tied", 4456),
        "whole build": (r"\S+", 5065),
    }
    rows = [["Step", "Wall (s)", "CPU (s)", "Peak (MB)", "HTS CPU (s)"]]
    for title, (stages, hts_s) in (STEPS | sums).items():
        cost = total(costs, stages)
        rows.append(
            [title, f"{cost.wall_s:.1f}", f"{cost.cpu_s:.1f}", f"{cost.peak_mb:.0f}", str(hts_s or "")]
        )
    return terminal_table(rows)


def quick_commands(corpus: Path, work: Path) -> str:
    tested, voice = (work / "lists/test.list").read_text().splitlines(), str(work / "voice.htsvoice")
    labels, out = [str(work / f"labels/align/{u}.lab") for u in tested], str(work / "bench")
    text = "Not at this particular case, Tom, apologized Whittemore."
    commands = {
        f"{len(labels)} sentences, .htsvoice": [HTS, "synthesize", voice, *labels, "-o", out],
        "the same on one core": [HTS, "synthesize", voice, *labels, "-o", out, "-j1"],
        "one sentence from text": [
            HTS,
            "synthesize",
            str(work / "voice"),
            "--text",
            text,
            "-o",
            f"{out}.wav",
        ],
        "hts --help": [HTS, "--help"],
        "make, nothing changed": make(corpus, work),
    }
    if shutil.which("hts_engine"):
        loop = 'for label; do hts_engine -m "$0" -ow "$0.wav" "$label"; done'
        commands = {f"{len(labels)} sentences, hts_engine": ["sh", "-c", loop, voice, *labels], **commands}
    rows = [["Median of 7", "Wall (s)"]]
    for title, command in commands.items():
        rows.append([title, f"{statistics.median(measure(command).wall_s for _ in range(7)):.2f}"])
    return terminal_table(rows)


def main(corpus: Path, jobs: list[int]) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["NUMBA_CACHE_DIR"] = str(folder / "kernels")
        make_demo_corpus(folder / "tiny", "english", 12)
        cold, warm = (measure(make(folder / "tiny", folder / work)).wall_s for work in ("cold", "warm"))
        print(f"First-run compilation: {cold - warm:.1f} s")
        walls_s = []
        for count in jobs:
            costs = build(corpus, folder / f"jobs-{count}", count)
            walls_s.append(total(costs).wall_s)
            print(f"\nJOBS={count}\n{build_table(costs)}", flush=True)
        if len(jobs) > 1:
            print(f"\nJOBS={jobs[0]} is {walls_s[-1] / walls_s[0]:.2f} times as fast as JOBS={jobs[-1]}")
        print(f"\n{quick_commands(corpus, folder / f'jobs-{jobs[0]}')}")


if __name__ == "__main__":
    if len(sys.argv) < 2 or not sys.argv[1]:
        sys.exit("error: CORPUS is not given. Name the folder of ARCTIC slt: make bench CORPUS=dir")
    main(Path(sys.argv[1]).resolve(), list(map(int, sys.argv[2:])) or [2, 1])
