"""MODEL=network, from the command line."""

import json
import os
import shutil
import signal
import subprocess
import sys

import numpy as np
import pytest

from hts_cli.formats.arrays import read_arrays
from hts_cli.pipeline.work import Work
from tests.building import ENVIRONMENT, contents, hts, run, stages_run

BRIEFLY = ("--set", "model=network", "--set", "network.updates=50")


@pytest.fixture(scope="module", autouse=True)
def compiled_once(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(ENVIRONMENT, "JAX_COMPILATION_CACHE_DIR", str(tmp_path_factory.mktemp("jax")))
        patch.setitem(ENVIRONMENT, "JAX_PERSISTENT_CACHE_MIN_COMPILE_TIME_SECS", "0")
        yield


@pytest.fixture(scope="module")
def refined(built, tmp_path_factory):
    work = shutil.copytree(built, tmp_path_factory.mktemp("network") / "work")
    log = hts("build", work, *BRIEFLY, "--jobs", 2).stderr
    assert stages_run(log) == ["network", "voice", "export", "synthesize", "evaluate"]
    assert "The network is further from the recordings than the trees are" in log  # after so few updates
    return work


def test_the_trees_stay_and_the_report_compares_them(built, refined):
    assert (refined / "voice.htsvoice").read_bytes() == (built / "voice.htsvoice").read_bytes()
    own, trees = (json.loads((work / "eval/metrics.json").read_text()) for work in (refined, built))
    scored = {name: value for name, value in own["trees"].items() if value is not None}
    assert {"mcd_db", "duration_rmse_ms"} <= scored.keys() and scored.items() <= trees.items()
    assert "trees" not in trees
    assert own["mcd_db"] != trees["mcd_db"]
    page = (refined / "eval/report.html").read_text()
    assert f"<td>MCD (dB)</td><td>{own['mcd_db']:.2f}</td><td>{trees['mcd_db']:.2f}</td>" in page
    curve = json.loads((refined / "models/network/curve.json").read_text())
    assert curve["held_out"][-1] < 0.7 * curve["held_out"][0] and f"{curve['held_out'][-1]:.3f}" in page


def test_a_killed_run_on_one_core_ends_with_the_same_weights(work, refined):
    command = [sys.executable, "-m", "hts_cli", "build", work, *BRIEFLY, "--until", "voice", "--jobs", "1"]
    process = subprocess.Popen(command, start_new_session=True, stderr=subprocess.DEVNULL, env=ENVIRONMENT)
    while not (work / ".stages/network.npz").exists():
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.05)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    assert "network: going on from update" in run(command).stderr
    assert contents(work / "voice") == contents(refined / "voice")
    assert contents(work / "models/network") == contents(refined / "models/network")
    assert not [path for path in (work / ".stages").glob("*network*") if path.suffix != ".json"]


def test_a_diverged_run_is_an_error_that_leaves_the_trees(work, built):
    shutil.rmtree(work / "voice")
    log = hts("train", work, "--stage", "network", "--set", "network.learning_rate=50", status=1).stderr
    assert "diverged" in log and "speaks with its trees" in log and not (work / "models/network").exists()
    arrays = {name: data for name, data in contents(built / "voice").items() if name != "voice.yaml"}
    assert contents(work / "voice").keys() - arrays.keys() == {"voice.yaml"}
    assert contents(work / "voice").items() > arrays.items()
    hts("inspect", work / "voice")


def test_a_network_that_has_learnt_nothing_gives_way_to_the_trees(refined, built, tmp_path):
    work = shutil.copytree(refined, tmp_path / "work")
    changes = ("--set", "network.updates=1", "--set", "synthesis.model=network")
    assert "so the voice speaks with its trees" in hts("build", work, *changes, "--jobs", 1).stderr
    assert "speaks with its trees" in json.loads((work / ".stages/network.json").read_text())["warnings"][0]
    assert "model: trees" in (work / "voice/voice.yaml").read_text()
    assert contents(work / "voice").keys() == contents(built / "voice").keys()
    assert contents(work / "gen") == contents(built / "gen")
    assert "The voice speaks with its trees" in (work / "eval/report.html").read_text()
    assert not stages_run(hts("build", work).stderr)


def test_going_back_to_trees_leaves_nothing_of_the_network(refined, built, tmp_path):
    work = shutil.copytree(refined, tmp_path / "work")
    hts("build", work, "--set", "model=trees", "--until", "synthesize", "--jobs", 1)
    assert contents(work / "gen") == contents(built / "gen")
    assert contents(work / "voice").keys() == contents(built / "voice").keys()


def test_fine_tuning_starts_from_the_base(work, refined):
    changes = ("--set", f"base={refined}", "--set", "model=network", "--set", "network.updates=2")
    assert "network: fine-tuning" in hts("build", work, *changes, "--until", "network", "--jobs", 1).stderr
    base, tuned = (read_arrays(folder / "models/network/network.npz") for folder in (refined, work))
    assert np.abs(tuned["states"] - base["states"]).max() < 0.01
    # The base knows these sentences, so its own weights may be those that are kept.
    first, *_, last = json.loads(Work(work).learning_curve.read_text())["held_out"]
    assert 0 < abs(last - first) < 0.05 * first


def test_without_jax_a_build_says_so_before_it_starts(work):
    hidden = "import sys; sys.modules['jax'] = None; from hts_cli.commands import main; main()"
    log = run([sys.executable, "-c", hidden, "build", work, "--force", *BRIEFLY], status=2).stderr
    assert "pip install 'jax>=" in log and not stages_run(log)
