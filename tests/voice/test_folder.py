"""tests/stored holds what each format's first release wrote. It must never be made again."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from hts_cli import HtsError, load_voice, speak
from hts_cli.formats.labels import read_labels
from hts_cli.formats.parameters import read_parameters
from hts_cli.synthesis.speech import say
from hts_cli.voice.folder import read_voice, write_voice
from hts_cli.voice.paths import voice_path
from tests.building import STORED_VOICE, contents


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(STORED_VOICE, tmp_path / "voice")


def test_a_voice_of_format_1_opens_and_generates_what_it_did():
    voice = load_voice(STORED_VOICE)
    spoken = STORED_VOICE.with_name("spoken-1")
    assert set(voice.clustered) == {"dur", "mgc", "lf0", "mvf", "mgc-gv", "lf0-gv"} and voice.gmms
    for name, track in say(voice, read_labels(spoken / "hello.lab"))[0].tracks.items():
        np.testing.assert_allclose(track, read_parameters(spoken / f"hello.{name}").values, 1e-5, 1e-5)


def test_a_round_trip_keeps_every_tree_and_number(tmp_path):
    write_voice(read_voice(STORED_VOICE), tmp_path)
    assert read_voice(tmp_path).settings == read_voice(STORED_VOICE).settings
    header = {"voice.yaml": b""}
    assert contents(tmp_path) | header == contents(STORED_VOICE) | header


def test_a_voice_keeps_its_own_lexicon(tmp_path):
    (tmp_path / "words").write_text("zz AH1 B AH0 B AH0 B AH0 B AH0 B AH0\n")
    write_voice(load_voice(STORED_VOICE, {"text.lexicon": tmp_path / "words"}), tmp_path / "a")
    (tmp_path / "words").unlink()
    moved = load_voice((tmp_path / "a").rename(tmp_path / "b"))
    assert len(next(speak(moved, "zz"))) > len(next(speak(load_voice(STORED_VOICE), "zz")))


def test_a_newer_format_is_refused_by_name(copy):
    (copy / "voice.yaml").write_text("format: 99\n")
    with pytest.raises(HtsError, match=r"format 99, newer.*Upgrade"):
        load_voice(copy)


def test_loading_runs_no_code(copy):
    class Trap:
        def __reduce__(self):
            return (copy / "ran").touch, ()

    np.savez(copy / "mgc.npz", mean=np.array([Trap()]))
    with pytest.raises(HtsError, match=r"mgc\.npz"):
        load_voice(copy)
    (copy / "voice.yaml").write_text(f"format: !!python/object/apply:os.mkdir ['{copy}/ran']\n")
    with pytest.raises(HtsError, match=r"voice\.yaml"):
        load_voice(copy)
    assert not (copy / "ran").exists()


@pytest.mark.parametrize("name", sorted(path.name for path in STORED_VOICE.iterdir()))
def test_damage_gives_a_named_error_or_a_voice_that_speaks(copy, name):
    random = np.random.default_rng(0)
    whole = (copy / name).read_bytes()
    refused = 0
    for trial in range(16):
        data = bytearray(whole[: random.integers(len(whole))] if trial % 2 else whole)
        if not trial % 2:
            data[random.integers(len(data))] = random.integers(128)
        (copy / name).write_bytes(data)
        try:
            voice = load_voice(copy)
        except HtsError as error:
            refused += 1
            assert str(copy) in str(error)
        else:
            assert np.isfinite(next(speak(voice, "Hi."))).all()
    assert refused >= 8
    (copy / name).unlink()
    with pytest.raises(HtsError, match=name):
        load_voice(copy)


def test_a_network_that_only_speaks_has_its_trees_parsed_when_they_are_wanted(tmp_path):
    folder = shutil.copytree(voice_path(Path("english")), tmp_path / "english")
    deferred, parsed = read_voice(folder, to_speak=True), read_voice(folder)
    assert "trees" not in vars(deferred.clustered["mgc"].forest)
    assert deferred.questions == parsed.questions
    trees = folder / "mgc.tree"
    trees.write_text(trees.read_text()[:-200])
    with pytest.raises(HtsError, match="cut off"):
        read_voice(folder, to_speak=True)
