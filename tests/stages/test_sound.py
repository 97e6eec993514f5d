"""What a work directory says and keeps of its sound, and its predicted quality."""

import json
import logging
import re
import sys

import numpy as np
import pytest
import soundfile
import yaml

from hts_cli import config
from hts_cli.evaluation import naturalness
from hts_cli.pipeline.effective_settings import after_last_build
from hts_cli.pipeline.runner import run_stages
from hts_cli.pipeline.work import Work
from hts_cli.settings import Settings
from hts_cli.system.workers import Workers
from tests.building import ROOT, STORED_VOICE
from tests.pipeline.test_stored_work import folder  # noqa: F401

needs_mos = pytest.mark.skipif(not naturalness.is_installed(), reason="the mos extra is not installed")


def test_an_old_work_directory_keeps_its_rate_and_is_told_how_to_keep_its_sound(folder, caplog):  # noqa: F811
    work = Work(folder / "work")
    before = work.settings()
    assert after_last_build(work, Settings()).audio.rate == before.audio.rate == 16000
    words = re.search(r'SET="(.*)"', caplog.text)[1]
    caplog.clear()
    kept = after_last_build(work, config.with_assignments(Settings(), [words]))
    assert (kept.synthesis, kept.audio) == (before.synthesis, before.audio) and not caplog.text


def test_a_work_directory_with_the_new_sound_is_told_nothing(built, caplog):
    after_last_build(Work(built), Settings())
    assert not caplog.text


def test_the_manuals_settings_give_an_old_voice_the_default_sound(tmp_path):
    manual = (ROOT / "docs/files.md").read_text()
    lines = yaml.safe_load(re.search(r"```yaml\n(.*?)```", manual, re.S)[1])["settings"]
    stored = yaml.safe_load((STORED_VOICE / "voice.yaml").read_text())["settings"]
    edited = config.stored_settings(stored | lines, tmp_path).synthesis
    assert config.updated(Settings(synthesis=edited), {"synthesis.uv_nif_shapes": True}, "") == Settings()


@needs_mos
def test_noise_lowers_the_predicted_score():
    speech = soundfile.read(STORED_VOICE.with_name("spoken-1") / "hello.wav")[0]
    noise = speech.std() * np.random.default_rng(0).normal(size=len(speech))
    clean, noisy = (naturalness.predicted_mos(speech + level * noise) for level in (0, 0.5))
    assert 1 < noisy < clean - 0.3 < 5
    assert naturalness.predicted_mos(speech / 10) == pytest.approx(clean, abs=0.02)


@needs_mos
def test_the_report_gives_three_predictions(built):
    quality = json.loads((built / "eval/metrics.json").read_text())["predicted_mos"]
    section = re.search(
        r'<section id="quality">.*?</section>', (built / "eval/report.html").read_text(), re.S
    )[0]
    assert "a prediction" in section
    for name in ("recordings", "copy_synthesis", "voice"):
        assert 1 < quality[name] < 5 and f"{quality[name]:.2f}" in section


def test_without_the_extra_evaluate_says_how_to_get_it(work, monkeypatch, caplog):
    monkeypatch.setitem(sys.modules, "speechmos", None)
    caplog.set_level(logging.INFO)
    run_stages(work, ["evaluate"], (), Workers(1), force=True)
    assert "pip install 'onnxruntime>=" in caplog.text
    assert "predicted_mos" not in json.loads((work / "eval/metrics.json").read_text())
    assert "prints the command that installs it" in (work / "eval/report.html").read_text()
