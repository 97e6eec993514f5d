"""The manual's walk-through, run as it is written."""

import re
import shlex
import sys

import pytest
import soundfile

from tests.building import ROOT, hts, run, stages_run


@pytest.mark.slow
def test_a_context_feature_of_your_own(work):
    page = (ROOT / "docs/moving-from-hts.md").read_text()
    steps = re.findall(r"```sh\n(.*?)```", page.partition("## A context feature of your own")[2], re.DOTALL)
    folder = work.rename(work.with_name("base")).parent
    define_hts = f'hts() {{ HTS_JOBS=1 {shlex.quote(sys.executable)} -m hts_cli "$@"; }}\n'
    *_, training, splits, comparison, _ = (
        run(["bash", "-eo", "pipefail", "-c", define_hts + step], cwd=folder) for step in steps
    )
    assert "cluster2" in stages_run(training.stderr) and "can match no label" not in training.stderr
    assert "analysed 30" not in training.stderr
    gains = [float(line.split()[4]) for line in splits.stdout.splitlines() if "To_Pause" in line]
    assert len(gains) > 1 and gains == sorted(gains, reverse=True)
    assert re.search(r" mine .* [-+]\d", comparison.stdout)
    assert soundfile.info(folder / "spoken/new.wav").duration > 2
    assert (
        "lack fields that the voice asks about, in /X:"
        in hts("label", folder / "mine", "--text", "Hi").stderr
    )
