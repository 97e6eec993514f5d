import random

import pytest
import yaml

from hts_cli.errors import DataError
from hts_cli.formats.yaml_files import parse_yaml, read_yaml

TEXT = "corpus:\n  path: 'café $1'\n  use_times: false\nstates: 5\nlist: [a, 0.5, ~]\n"
TREE = {"corpus": {"path": "café $1", "use_times": False}, "states": 5, "list": ["a", 0.5, None]}


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        TEXT.replace("  ", "\t"),
        TEXT.replace("  ", "\xa0 ").replace(": ", ":\xa0"),
        "---\n# note\n" + TEXT.replace("\n", " \n\n"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_saved_forms(tmp_path, text, encoding):
    (tmp_path / "a.yaml").write_text(text, encoding, newline="\r\n")
    assert read_yaml(tmp_path / "a.yaml") == TREE


@pytest.mark.parametrize("word", ["no", "on", "y", "0012", "1:30", "2020-01-01", "=", ".nan"])
def test_phones_and_ids_stay_text(word):
    assert parse_yaml(f"{word}: {word}", "f") == {word: word}


def test_empty_files_aliases_and_merges():
    assert parse_yaml("# nothing\n", "f") is None
    assert parse_yaml("a: &a {x: 1}\nb: {<<: *a, y: 2}", "f")["b"] == {"x": 1, "y": 2}


def test_round_trips():
    rng = random.Random(0)

    def value(depth):
        if depth == 0:
            return rng.choice([None, True, -3, 0.25, 1e-5, "", "no", "1", "*a", "你: 好", "a\tb"])
        items = [value(rng.randrange(depth)) for _ in range(rng.randrange(4))]
        return rng.choice([items, dict(zip("abc", items, strict=False))])

    for _ in range(100):
        tree = value(4)
        assert parse_yaml(yaml.safe_dump(tree, allow_unicode=True), "f") == tree


NESTED_ALIASES = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 10}]\n" for n in range(9))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", "line 3: 'a' is given twice"),
        ("a: 1\n b: 2", "line 2: is not valid YAML"),
        ("a: !!python/name:math.pi ''", "has a tag"),
        ("a:\n\tb: 1\n  c: 2", "line 3: .*not tabs and spaces"),
        ("a: *.wav", "is not valid YAML"),
        ("a: &a [*a]", "nothing complete"),
        ("[" * 1000, "nested over"),
        (NESTED_ALIASES, "expands to over"),
        ("#" * 1_000_001, "limit"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, message):
    with pytest.raises(DataError, match=message):
        parse_yaml(text, "f")


def test_damage(refusals):
    assert refusals(TEXT.encode(), read_yaml, 120) > 30
