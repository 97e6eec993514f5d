"""What building and speaking cost, beside an earlier release and hts_engine.

CORPUS is ARCTIC slt, with train.list and dev.list. What is compared takes turns, so that a machine whose speed
drifts treats all alike. Needs Linux, two cores and a quiet machine. All the parts take about half an hour.
"""

import argparse
import compileall
import os
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from contextlib import chdir
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import Path
from unittest.mock import patch

from hts_cli.corpora.reader import read_corpus
from hts_cli.evaluation.tables import terminal_table
from hts_cli.pipeline.plan import needed_stages
from hts_cli.pipeline.work import Work
from larger_corpus import write_larger_corpus
from make_runs import COST_TITLES, HTS, ROOT, make, median_cells, on_cores
from measuring import Cost

NOW = "now"
SMOKE_SENTENCES = 5
COLD_STARTS = 15
TEXT_SENTENCES = (50, 200, 1000)
LARGER = 10
ENGINE_LOOP = 'voice=$1 wav=$2; shift 2; for labels; do hts_engine -m "$voice" -ow "$wav" "$labels"; done'
WAYS_OF_SPEAKING = {
    "trees": "synthesis.model=trees",
    "network, plain vocoder": "synthesis.learned=false",
    "network": "synthesis.learned=true",
}


def compare(title: str, ways: Mapping[str, Callable[[], Cost]], runs: int) -> None:
    """Prints each way's median, and its time in each run over that of the last way."""
    rounds = [{name: way() for name, way in ways.items()} for _ in range(runs)]
    last = list(ways)[-1]
    rows = [[title, *COST_TITLES, f"Wall over {last}'s"]]
    for name in ways:
        ratios = sorted(each[name].wall_s / each[last].wall_s for each in rounds)
        shown = f"{statistics.median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})"
        rows.append([name, *median_cells([each[name] for each in rounds]), shown])
    print(terminal_table(rows), end="\n\n", flush=True)


def print_stages(works: Mapping[str, Work]) -> None:
    rows = [["Stage (s)", *works]]
    for stage in needed_stages(works[NOW].settings()):
        rows.append([stage, *(f"{work.record(stage).seconds:.1f}" for work in works.values())])
    print(terminal_table(rows), end="\n\n", flush=True)


@dataclass
class Bench:
    corpus: Path
    folder: Path
    checkouts: dict[str, Path]
    runs: int

    def __post_init__(self) -> None:
        self.utterances = sorted(read_corpus(self.corpus).utterances, key=lambda each: each.id)
        self.small = self.folder / "small"
        self.small.mkdir(exist_ok=True)
        for each in self.utterances[:SMOKE_SENTENCES]:
            shutil.copy(each.audio, self.small)
            (self.small / f"{each.id}.txt").write_text(each.text)
        for name, checkout in self.checkouts.items():
            compileall.compile_dir(checkout / "hts_cli", quiet=1)  # as an installation does
            self.build("warm", name, self.small)  # compiles the kernels

    def build(self, title: str, name: str, corpus: Path, *variables: str, cores: int = 2) -> Cost:
        work = self.folder / f"{title}-{name}"
        shutil.rmtree(work, ignore_errors=True)
        return make("voice", corpus, work, *variables, cores=cores, checkout=self.checkouts[name])

    def _builds(self, title: str, runs: int, *variables: str) -> None:
        ways = {name: partial(self.build, title, name, self.corpus, *variables) for name in self.checkouts}
        compare(f"{title}, from text", ways, runs)
        print_stages({name: Work(self.folder / f"{title}-{name}") for name in self.checkouts})

    def trees(self) -> None:
        self._builds("trees", self.runs)

    def network(self) -> None:
        self._builds("network", 1, "MODEL=network")

    def labels(self) -> None:
        """As HTS was timed: on one core, from the demo's labels and questions."""
        given = f"LABELS={self.corpus}/labels/full", f"QUESTIONS={min(self.corpus.glob('questions/*.hed'))}"
        compare(
            "trees, from labels, one core",
            {NOW: partial(self.build, "labels", NOW, self.corpus, *given, cores=1)},
            1,
        )

    def start(self) -> None:
        numbers = count()

        def hello(name: str) -> Cost:
            wav = self.folder / f"hello-{next(numbers)}.wav"
            with chdir(self.checkouts[name]):
                return on_cores([*HTS, "synthesize", "english", "--text", "Hello.", "-o", wav], 2)

        def first_build(name: str) -> Cost:
            with tempfile.TemporaryDirectory() as empty, patch.dict(os.environ, NUMBA_CACHE_DIR=empty):
                return self.build("smoke", name, self.small)

        compare("Hello.", {name: partial(hello, name) for name in self.checkouts}, COLD_STARTS)
        compare("first build", {name: partial(first_build, name) for name in self.checkouts}, self.runs)

    def speaking(self) -> None:
        """`english` reads a text. hts_engine is given its labels and the voice's export, in a process for each."""
        export = self.folder / "english.htsvoice"
        wav = self.folder / "spoken.wav"
        on_cores([*HTS, "export", "english", "-o", export], 2)
        rows = [["Times as fast as hts_engine", "its time (s)", *WAYS_OF_SPEAKING]]
        for sentences in TEXT_SENTENCES:
            text = self.folder / f"text-{sentences}.txt"
            text.write_text("\n\n".join(each.text for each in self.utterances[:sentences]))
            on_cores([*HTS, "label", "english", "--text-file", text, "-o", text.with_suffix("")], 2)
            labels = sorted(text.with_suffix("").iterdir())
            speak = [*HTS, "synthesize", "english", "--text-file", text, "-o", wav, "--set"]
            ours_s = {name: [] for name in WAYS_OF_SPEAKING}
            engine_s = 0.0
            for run in range(self.runs):  # the engine does a share of its work between our runs
                engine_s += on_cores(
                    ["sh", "-ec", ENGINE_LOOP, "sh", export, wav, *labels[run :: self.runs]], 1
                ).wall_s
                for name, setting in WAYS_OF_SPEAKING.items():
                    ours_s[name].append(on_cores([*speak, setting], 2).wall_s)
            speeds = (f"{engine_s / statistics.median(times_s):.1f}" for times_s in ours_s.values())
            rows.append([f"{sentences} sentences", f"{engine_s:.1f}", *speeds])
        print(terminal_table(rows), end="\n\n", flush=True)

    def scaling(self) -> None:
        """The network is added to the finished trees, and its row is of both commands."""
        larger = self.folder / "larger"
        write_larger_corpus(self.corpus, larger, LARGER)
        costs = {}
        for size, corpus in ((1, self.corpus), (LARGER, larger)):
            trees = costs["trees", size] = self.build(f"times{size}", NOW, corpus)
            more = make("voice", corpus, self.folder / f"times{size}-{NOW}", "MODEL=network")
            costs["network", size] = Cost(
                trees.wall_s + more.wall_s, trees.cpu_s + more.cpu_s, max(trees.peak_mb, more.peak_mb)
            )
        rows = [["Speech", *COST_TITLES, "Wall over the corpus's"]]
        for (model, size), cost in sorted(costs.items()):
            rows.append(
                [
                    f"{model}, {size} times",
                    *median_cells([cost]),
                    f"{cost.wall_s / costs[model, 1].wall_s:.1f}",
                ]
            )
        print(terminal_table(rows), flush=True)


PARTS = ("trees", "network", "labels", "start", "speaking", "scaling")


def check_out(revision: str, folder: Path) -> Path:
    if not folder.is_dir():
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", revision])
        folder.mkdir()
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, metavar="CORPUS")
    parser.add_argument("--against", metavar="COMMIT", help="an earlier release")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--runs", type=int, default=3, help="of all but the longest")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="a folder that keeps the voices")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        checkouts = {NOW: ROOT}
        if options.against:
            checkouts[options.against] = check_out(options.against, folder / options.against)
        bench = Bench(options.corpus.resolve(), folder, checkouts, options.runs)
        for part in options.parts:
            getattr(bench, part)()


if __name__ == "__main__":
    main()
