"""Decision trees in the text form of HTS and hts_engine."""

import re
from dataclasses import dataclass

import numpy as np

from hts_cli.errors import DataError
from hts_cli.formats.questions import Question, parse_question

_HEADING = re.compile(r"\{\*\}\[(\d{1,3})\]")
_NODE = re.compile(r"0|-\d{1,9}")
_LEAF = re.compile(r"\D(\d{1,8})\"?$")


@dataclass(frozen=True)
class Tree:
    """`nodes` has a row (question, no, yes) for each inner node, parents first.

    A child is a later row, or `~leaf`. With no rows, the tree is its one leaf.
    """

    nodes: np.ndarray

    @property
    def leaves(self) -> int:
        return 1 - int(self.nodes[:, 1:].min(initial=0)) - bool(len(self.nodes))


@dataclass(frozen=True)
class Forest:
    """One tree for each state. Leaves are numbered on from one tree to the next."""

    questions: tuple[Question, ...]
    trees: tuple[Tree, ...]

    @property
    def leaves(self) -> int:
        return sum(tree.leaves for tree in self.trees)

    @property
    def first_leaves(self) -> np.ndarray:
        return np.cumsum([0, *(tree.leaves for tree in self.trees)])


def format_forest(forest: Forest, name: str) -> str:
    lines = [f"QS {q.name} {{ " + ",".join(f'"{p}"' for p in q.patterns) + " }" for q in forest.questions]
    for state, tree in enumerate(forest.trees, 2):

        def child(index: int, state: int = state) -> str:
            return str(-index) if index >= 0 else f'"{name}_s{state}_{-index}"'

        rows = [
            f" {-row} {forest.questions[question].name} {child(no)} {child(yes)}"
            for row, (question, no, yes) in enumerate(tree.nodes.tolist())
        ]
        lines += ["", f"{{*}}[{state}]", *(["{", *rows, "}"] if rows else [f" {child(~0)}"])]
    return "\n".join(lines) + "\n"


def _tree(tokens: list[str], questions: dict[str, int]) -> Tree:
    if len(tokens) == 1 and _LEAF.findall(tokens[0]) == ["1"]:
        return Tree(np.empty((0, 3), np.int32))
    if len(tokens) < 6 or (tokens[0], tokens[1], tokens[-1]) != ("{", "0", "}") or len(tokens) % 4 != 2:
        raise ValueError("a tree is incomplete")
    rows = {node: row for row, node in enumerate(tokens[1:-1:4])}

    def child(token: str, parent: int) -> int:
        if _NODE.fullmatch(token):
            if rows.get(token, 0) <= parent:
                raise ValueError(f"node {token} does not follow its parent")
            return rows[token]
        found = _LEAF.search(token)
        if not found or not 0 < int(found[1]) <= len(rows) + 1:
            raise ValueError(f"{token[:40]!r} is not a leaf of its tree")
        return -int(found[1])

    nodes = []
    for row, (name, no, yes) in enumerate(zip(tokens[2::4], tokens[3::4], tokens[4::4], strict=True)):
        if name.strip('"') not in questions:
            raise ValueError(f"the question {name[:40]!r} is not defined")
        nodes.append((questions[name.strip('"')], child(no, row), child(yes, row)))
    if sorted(c for _, *children in nodes for c in children if c >= 0) != list(range(1, len(nodes))):
        raise ValueError("a node cannot be reached, or has two parents")
    return Tree(np.array(nodes, np.int32))


def parse_forest(text: str, where: object) -> Forest:
    head, *parts = _HEADING.split(text)
    questions = tuple(parse_question(line, where) for line in head.split("\n") if line.strip())
    numbers = {question.name: number for number, question in enumerate(questions)}
    try:
        if not parts or list(map(int, parts[::2])) != list(range(2, 2 + len(parts) // 2)):
            raise ValueError("its trees are not {*}[2], {*}[3] and so on")
        return Forest(questions, tuple(_tree(body.split(), numbers) for body in parts[1::2]))
    except ValueError as error:
        raise DataError(where, f"is cut off or damaged: {error}", "Copy or make it again") from None
