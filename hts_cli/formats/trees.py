"""Decision trees in the text form of HTS and hts_engine."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hts_cli.errors import DataError
from hts_cli.formats.questions import Question, parse_question

FIRST_STATE = 2  # HTK's state 1 emits nothing
_HEADING = re.compile(r"\{\*\}\[(\d{1,3})\](?:\.stream\[[\d,-]+\])?")
_NODE = re.compile(r"0|-\d{1,9}")
_LEAF = re.compile(r".*\D(\d{1,8})\"?")
_FIELDS_IN_A_LINE = 4


@dataclass(frozen=True)
class Tree:
    """`nodes` has a row (question, no, yes) for each inner node, parents first.

    A child is a later row, or `~leaf`. With no rows, the tree is its one leaf.
    """

    nodes: np.ndarray

    @property
    def leaves(self) -> int:
        if len(self.nodes) == 0:
            return 1
        # Counted from the numbers and not from the nodes, as another tool's branches may share a leaf.
        last_leaf = ~int(self.nodes[:, 1:].min())
        return last_leaf + 1

    @property
    def root(self) -> int:
        return 0 if len(self.nodes) else ~0

    def path(self, answers: np.ndarray) -> Iterator[int]:
        """The rows that a label with these answers to the forest's questions passes, and last its `~leaf`."""
        at = self.root
        while at >= 0:
            yield at
            question, no, yes = self.nodes[at].tolist()
            at = yes if answers[question] else no
        yield at


@dataclass(frozen=True)
class Forest:
    """One tree for each state. Leaves are numbered on from one tree to the next."""

    questions: tuple[Question, ...]
    trees: tuple[Tree, ...]

    @property
    def states(self) -> int:
        return len(self.trees)

    @property
    def leaves(self) -> int:
        return sum(tree.leaves for tree in self.trees)

    @property
    def first_leaves(self) -> np.ndarray:
        return np.cumsum([0, *(tree.leaves for tree in self.trees)])


def node_name(name: str, state: int, node: int) -> str:
    """Of a row or a `~leaf`. The text numbers inner nodes 0, -1, -2 and so on, and leaves from 1."""
    return str(-node) if node >= 0 else f"{name}_s{state}_{~node + 1}"


def leaf_names(forest: Forest, name: str) -> list[str]:
    trees = enumerate(forest.trees, FIRST_STATE)
    return [node_name(name, state, ~leaf) for state, tree in trees for leaf in range(tree.leaves)]


def _format_tree(tree: Tree, questions: tuple[Question, ...], name: str, state: int) -> list[str]:
    def child(node: int) -> str:
        return str(-node) if node >= 0 else f'"{node_name(name, state, node)}"'

    if len(tree.nodes) == 0:
        return [f" {child(tree.root)}"]
    rows = enumerate(tree.nodes.tolist())
    return [
        "{",
        *(f" {-row} {questions[q].name} {child(no)} {child(yes)}" for row, (q, no, yes) in rows),
        "}",
    ]


def format_forest(forest: Forest, name: str, streams: Sequence[int] = ()) -> str:
    """HHEd needs the numbers of the `streams` that the trees tie, unless they tie whole states."""
    tied = f".stream[{','.join(map(str, streams))}]" if streams else ""
    lines = []
    for question in forest.questions:
        patterns = ",".join(f'"{pattern}"' for pattern in question.patterns)
        lines.append(f"QS {question.name} {{ {patterns} }}")
    for state, tree in enumerate(forest.trees, FIRST_STATE):
        lines += ["", f"{{*}}[{state}]{tied}", *_format_tree(tree, forest.questions, name, state)]
    return "\n".join(lines) + "\n"


def _parse_child(token: str, parent_row: int, rows: dict[str, int]) -> int:
    if rows.get(token, parent_row) > parent_row:
        return rows[token]
    if _NODE.fullmatch(token):
        raise ValueError(f"node {token} does not follow its parent")
    found = _LEAF.fullmatch(token)
    if not found or not 0 < int(found[1]) <= len(rows) + 1:
        raise ValueError(f"{token[:40]!r} is not a leaf of its tree")
    return ~(int(found[1]) - 1)


def _parse_tree(tokens: list[str], question_numbers: dict[str, int]) -> Tree:
    """A tree is its one leaf, or braces around lines of a node, its question, and its no and yes children."""
    if len(tokens) == 1 and (leaf := _LEAF.fullmatch(tokens[0])) and leaf[1] == "1":
        return Tree(np.empty((0, 3), np.int32))
    fields = tokens[1:-1]
    if tokens[:2] != ["{", "0"] or tokens[-1] != "}" or len(fields) % _FIELDS_IN_A_LINE:
        raise ValueError("a tree is incomplete")
    lines = [fields[at : at + _FIELDS_IN_A_LINE] for at in range(0, len(fields), _FIELDS_IN_A_LINE)]
    rows = {line[0]: row for row, line in enumerate(lines)}
    nodes = []
    for row, (_, name, no, yes) in enumerate(lines):
        question = question_numbers.get(name.strip("\"'"))
        if question is None:
            raise ValueError(f"the question {name[:40]!r} is not defined")
        nodes.append((question, _parse_child(no, row, rows), _parse_child(yes, row, rows)))
    inner_children = [child for _, no, yes in nodes for child in (no, yes) if child >= 0]
    if sorted(inner_children) != list(range(1, len(nodes))):
        raise ValueError("a node cannot be reached, or has two parents")
    return Tree(np.array(nodes, np.int32))


def parse_forest(text: str, where: object) -> Forest:
    head, *sections = _HEADING.split(text)
    states = [int(state) for state in sections[::2]]
    bodies = sections[1::2]
    questions = tuple(parse_question(line, where) for line in head.split("\n") if line.strip())
    question_numbers = {question.name: number for number, question in enumerate(questions)}
    try:
        if not states or states != list(range(FIRST_STATE, FIRST_STATE + len(states))):
            raise ValueError("its trees are not {*}[2], {*}[3] and so on")
        return Forest(questions, tuple(_parse_tree(body.split(), question_numbers) for body in bodies))
    except ValueError as error:
        raise DataError(where, f"is cut off or damaged: {error}", "Copy or make it again") from None


class DeferredForest(Forest):
    """Parsed once its questions or trees are wanted. Its counts come from the text, and so show a cut at once."""

    def __init__(self, text: str, where: object) -> None:
        vars(self).update(_text=text, _where=where)

    def __getattr__(self, name: str) -> Any:
        if name not in ("questions", "trees"):
            raise AttributeError(name)
        vars(self).update(vars(parse_forest(self._text, self._where)))
        return vars(self)[name]

    @property
    def states(self) -> int:
        return len(_HEADING.findall(self._text))

    @property
    def leaves(self) -> int:
        """As `format_forest` writes them, each between quotes."""
        return int(self._text.partition("{*}[")[2].count('"') // 2)
