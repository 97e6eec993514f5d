import numpy as np
import pytest

from hts_cli.errors import DataError
from hts_cli.formats.decoding import read_text
from hts_cli.formats.trees import format_forest, parse_forest

TEXT = """QS C-a { "*-a+*","*-e+*" }
QS L-b { "*^b-*" }

{*}[2]
{
   0 C-a    -1   "mgc_s2_1"
  -1 L-b   "mgc_s2_3"   "mgc_s2_2"
}

{*}[3]
   "mgc_s3_1"
"""


def test_the_form_that_hts_writes():
    forest = parse_forest(TEXT, "f")
    assert [q.patterns for q in forest.questions] == [("*-a+*", "*-e+*"), ("*^b-*",)]
    assert [tree.nodes.tolist() for tree in forest.trees] == [[[0, 1, ~0], [1, ~2, ~1]], []]
    assert (forest.leaves, forest.first_leaves.tolist()) == (4, [0, 3, 4])


def test_round_trips(random_forest):
    for seed in range(60):
        forest = random_forest(np.random.default_rng(seed), 1 + seed % 10)
        read = parse_forest(format_forest(forest, "lf0"), "f")
        assert read.questions == forest.questions
        assert [tree.nodes.tolist() for tree in read.trees] == [tree.nodes.tolist() for tree in forest.trees]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"mgc_s2_3"', "0", "does not follow its parent"),
        ('"mgc_s2_3"', "-1", "does not follow its parent"),
        ("s2_3", "s2_99999999", "not a leaf"),
        ("-1 L-b", "-1 L-c", "'L-c' is not defined"),
        ("[3]", "[4]", "trees are not"),
        ('"mgc_s3_1"', "", "incomplete"),
        ("C-a    -1", 'C-a "mgc_s2_2"', "cannot be reached"),
    ],
)
def test_refusals(old, new, message):
    with pytest.raises(DataError, match=message):
        parse_forest(TEXT.replace(old, new), "f")


def test_damage(refusals):
    def read(path):
        for tree in parse_forest(read_text(path), path).trees:
            for row, (_, *children) in enumerate(tree.nodes.tolist()):
                assert all(row < child < len(tree.nodes) or 0 <= ~child < tree.leaves for child in children)

    assert refusals(TEXT.encode(), read, 500) > 250
