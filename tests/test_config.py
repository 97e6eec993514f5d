import re

import pytest

from hts_cli import config
from hts_cli.errors import UsageError
from hts_cli.settings import Settings
from tests.building import ROOT


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("f0.modle=gtd", "The nearest is f0.model"),
        ("order=12", "The nearest is spectrum.order"),
        ("excitation.model=twoband", "The nearest is two-band"),
        ("states=2.5", "whole number"),
        ("synthesis.rate=nan", "at least 0.2"),
        ("synthesis.gv=maybe", "true or false"),
        ("unit=nif", "does not go with"),
        ("f0.floor_hz=200 f0.ceiling_hz=100", "Widen"),
        ("gtd", "has no value"),
    ],
)
def test_a_wrong_setting_is_named_with_its_fix(words, message):
    with pytest.raises(UsageError, match=message):
        config.with_assignments(Settings(), [words])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_people_save_it(tmp_path, encoding):
    text = "F0:\r\n  Model: GTD\r\n\r\nsynthesis.gv: No\r\ncluster:\r\ntext:\r\n  lexicon: my words.txt\r\n"
    (tmp_path / "c.yaml").write_bytes(text.encode(encoding))
    words = f"f0.model=gtd synthesis.gv=false text.lexicon={tmp_path}/my words.txt"
    assert config.with_file(Settings(), tmp_path / "c.yaml") == config.with_assignments(Settings(), [words])


def test_every_shipped_file_is_valid_and_round_trips(tmp_path):
    for path in [*ROOT.glob("recipes/*.yaml"), *ROOT.glob("configs/papers/*.yaml")]:
        settings = config.with_file(Settings(), path)
        (tmp_path / "c.yaml").write_text(config.as_yaml(settings))
        assert config.with_file(Settings(), tmp_path / "c.yaml") == settings


def test_the_manual_lists_every_setting_with_its_default():
    rows = dict(re.findall(r"^\| `([\w.]+)` \| ?([^ |]*) \|", (ROOT / "docs/settings.md").read_text(), re.M))
    assert rows.keys() == config.as_flat(Settings()).keys()
    assert (
        config.updated(Settings(), {key: value.strip("`") for key, value in rows.items()}, "") == Settings()
    )
