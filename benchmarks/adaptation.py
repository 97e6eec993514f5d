"""What a voice of one's own costs: `BASE=english MODEL=network` on two minutes, beside the full slt tree build.

SPEAKER is a corpus with a train40.list, such as kathleen, and SLT is ARCTIC slt, built as in build.py. Both builds
start from the recordings and end with the report. They take turns on two cores. Needs Linux and a quiet machine.
"""

import argparse
import tempfile
from pathlib import Path

from build import build, stage_table

from hts_cli.corpora.demo import make_demo_corpus
from hts_cli.evaluation.tables import terminal_table
from hts_cli.pipeline.work import Work
from make_runs import COST_TITLES, ROOT, make, median_cells

CORES = 2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("speaker", type=Path, metavar="SPEAKER")
    parser.add_argument("slt", type=Path, metavar="SLT")
    parser.add_argument("--base", default="english")
    parser.add_argument("--model", default="network")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    speaker = options.speaker.resolve()
    slt = options.slt.resolve()
    variables = (f"BASE={options.base}", f"MODEL={options.model}", f"TRAIN={speaker / 'train40.list'}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        adapted = []
        full = []
        make_demo_corpus(folder / "tiny", "english", 12)
        build(ROOT, folder / "tiny", folder / "warm", CORES)  # compiles the kernels
        for run in range(options.runs):
            adapted.append(make("voice", speaker, folder / f"adapted-{run}", *variables, cores=CORES))
            full.append(build(ROOT, slt, folder / f"full-{run}", CORES))
        rows = [["Build", *COST_TITLES]]
        for title, costs in (("adaptation", adapted), ("slt's trees", full)):
            rows.append([title, *median_cells(costs)])
        print(terminal_table(rows), stage_table({"adaptation": Work(folder / "adapted-0")}), sep="\n\n")
        ratios = ", ".join(
            f"{own.wall_s / other.wall_s:.2f}" for own, other in zip(adapted, full, strict=True)
        )
        print(f"\nThe adaptation's wall time over the full build's, in each run: {ratios}")


if __name__ == "__main__":
    main()
