"""Greedy growth of one decision tree from each context's statistics."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hts_cli.system.kernels import njit

_BLOCK = 1024
_MOST_WAYS = 256
_LOWEST_BIT = np.array([(n & -n).bit_length() - 1 for n in range(256)], np.int64)
CLEAR, SET = 0, 1  # the two sides of a split, by the bit that holds a context's answer


@dataclass(slots=True)
class Split:
    """An inner node of a grown tree."""

    question: int
    gain: float  # in log-likelihood
    children: list[int | None]  # for CLEAR and SET, the number of a later split; None for a leaf


@dataclass(slots=True)
class _OpenNode:
    """A node that has yet to be split or left as a leaf."""

    members: np.ndarray  # its contexts
    live: np.ndarray  # a bit for each question that may still split it
    parent: Split | None
    side: int


class GroupedAnswers(NamedTuple):
    """Neighbouring questions are related, so a whole group of them is answered in only a few ways."""

    bits: np.ndarray  # (contexts, bytes)
    first_bytes: np.ndarray  # of each group, and last the count of bytes
    ways: np.ndarray  # (groups, contexts): the number of the way, which is 0 if all say no


def grouped(bits: np.ndarray) -> GroupedAnswers:
    first_bytes = []
    ways: list[np.ndarray] = []
    for byte, values in enumerate(bits.T.copy()):
        if ways:
            pairs = 256 * ways[-1].astype(int) + values
            numbers = np.cumsum(np.bincount(np.append(pairs, 0)) > 0) - 1
            if numbers[-1] < _MOST_WAYS:
                ways[-1] = numbers[pairs].astype(np.uint8)
                continue
        first_bytes.append(byte)
        ways.append(values)
    return GroupedAnswers(
        bits, np.array([*first_bytes, bits.shape[1]]), np.array(ways, np.uint8).reshape(-1, len(bits))
    )


@njit(fastmath=True, error_model="numpy")
def node_score(row: np.ndarray, edges: np.ndarray, inverse_floor: np.ndarray, scratch: np.ndarray) -> float:
    """The log-likelihood of a row of statistics under its own best distribution, less what no split changes."""
    parts = len(edges) - 1
    columns = len(inverse_floor)
    sums = row[1 + parts :]
    squares = row[1 + parts + columns :]
    score = 0.0
    for p in range(parts):
        present = row[1 + p]
        absent = row[0] - row[1 + p]
        if present < 1e-3:
            continue
        if absent > 1e-3:
            score += present * np.log(present / row[0]) + absent * np.log(absent / row[0])
        total = 0.0
        product = 1.0
        scale = 1 / present
        for d in range(np.uint64(edges[p]), np.uint64(edges[p + 1])):
            ratio = (squares[d] - sums[d] * sums[d] * scale) * scale * inverse_floor[d]
            scratch[d] = max(ratio, 1.0)
            total += min(ratio, 1.0)
        # One log for many columns. Each factor is at least 1, so only overflow needs watching.
        for d in range(np.uint64(edges[p]), np.uint64(edges[p + 1])):
            product *= scratch[d]
            if product > 1e200:
                total = total + np.log(product)
                product = 1.0
        score -= 0.5 * present * (total + np.log(product))
    return score


@njit(fastmath=True)
def _tabulate(
    table: np.ndarray, members: np.ndarray, statistics: np.ndarray, answers: GroupedAnswers, live: np.ndarray
) -> None:
    """The product of answers and statistics. The table's last row takes the node's total.

    Contexts are first summed by their way of answering a group, a cache-sized block at a time. That is one addition
    for all the group's questions, and none if all say no.
    """
    bits, first_bytes, ways = answers
    width = statistics.shape[1]
    for q in range(len(table)):
        if q == len(table) - 1 or live[q >> 3] >> (q & 7) & 1:
            for d in range(width):
                table[q, d] = 0.0
    size = min(len(members), _BLOCK)
    rows = np.empty((size, width))
    sums = np.empty((min(size, 256), width))
    examples = np.empty(256, np.int64)  # for each row of `sums`, a context that answers in that way
    slots = np.empty(256, np.int64)  # for each way, its row
    for way in range(256):
        slots[way] = -1
    for start in range(0, len(members), _BLOCK):
        block = members[start : start + _BLOCK]
        for i in range(len(block)):
            for d in range(width):
                rows[i, d] = statistics[block[i], d]
                table[-1, d] += rows[i, d]
        for group in range(len(ways)):
            own_bytes = range(first_bytes[group], first_bytes[group + 1])
            is_live = False
            for byte in own_bytes:
                is_live |= live[byte] > 0
            used = 0
            for i in range(len(block) if is_live else 0):
                way = ways[group, block[i]]
                if way == 0:
                    continue
                into = slots[way]
                if into < 0:
                    slots[way] = used
                    examples[used] = block[i]
                    for d in range(width):
                        sums[used, d] = rows[i, d]
                    used += 1
                else:
                    for d in range(width):
                        sums[into, d] += rows[i, d]
            for k in range(used):
                slots[ways[group, examples[k]]] = -1
                for byte in own_bytes:
                    pattern = np.int64(bits[examples[k], byte] & live[byte])
                    while pattern:
                        q = 8 * byte + _LOWEST_BIT[pattern]
                        pattern &= pattern - 1
                        for d in range(width):
                            table[q, d] += sums[k, d]


@njit(fastmath=True)
def _subtract(table: np.ndarray, part: np.ndarray, live: np.ndarray) -> None:
    for q in range(len(table)):
        if q == len(table) - 1 or live[q >> 3] >> (q & 7) & 1:
            for d in range(table.shape[1]):
                table[q, d] -= part[q, d]


@njit()
def _best_question(
    table: np.ndarray, live: np.ndarray, edges: np.ndarray, inverse_floor: np.ndarray, least: float
) -> tuple[int, float]:
    """Questions that leave a side under `least` occupancy are struck from `live`: no descendant can use them."""
    total = table[-1]
    rest = np.empty(table.shape[1])
    scratch = np.empty(len(inverse_floor))
    best = -1
    best_gain = 0.0
    whole = node_score(total, edges, inverse_floor, scratch)
    for q in range(len(table) - 1):
        if not live[q >> 3] >> (q & 7) & 1:
            continue
        if min(table[q, 0], total[0] - table[q, 0]) < least:
            live[q >> 3] ^= 1 << (q & 7)
            continue
        for d in range(len(rest)):
            rest[d] = total[d] - table[q, d]
        gain = (
            node_score(table[q], edges, inverse_floor, scratch)
            + node_score(rest, edges, inverse_floor, scratch)
            - whole
        )
        # Among questions that split a node alike the first wins, not the one that rounding favours.
        if gain > best_gain * (1 + 1e-7):
            best = q
            best_gain = gain
    return best, best_gain


@njit()
def _partition(members: np.ndarray, bits: np.ndarray, question: int) -> int:
    """Move those with a clear bit to the front, keeping the order on each side, and count them."""
    held = np.empty_like(members)
    clear = 0
    others = 0
    for context in members:
        if bits[context, question >> 3] >> (question & 7) & 1:
            held[others] = context
            others += 1
        else:
            members[clear] = context
            clear += 1
    for i in range(others):
        members[clear + i] = held[i]
    return clear


def grow(
    statistics: np.ndarray,
    answers: GroupedAnswers,
    edges: np.ndarray,
    variance_floor: np.ndarray,
    least_occupancy: float,
    least_gain: float,
) -> list[Split]:
    """Every split that gains more than `least_gain`, parents first.

    Only a node's smaller child is tabulated: the larger is the parent minus that, in the parent's place. So
    the tables in use never outnumber the logarithm of the contexts.
    """
    bits = answers.bits
    table_shape = (8 * bits.shape[1] + 1, statistics.shape[1])
    inverse_floor = 1 / variance_floor
    root = _OpenNode(np.arange(len(statistics)), np.full(bits.shape[1], 0xFF, np.uint8), None, CLEAR)
    tables = [np.empty(table_shape)]  # tables[i] belongs to stack[i]
    _tabulate(tables[0], root.members, statistics, answers, root.live)
    splits: list[Split] = []
    stack = [root]
    while stack:
        node = stack.pop()
        top = len(stack)
        question, gain = _best_question(tables[top], node.live, edges, inverse_floor, least_occupancy)
        if question < 0 or gain <= least_gain:
            continue
        if node.parent is not None:
            node.parent.children[node.side] = len(splits)
        split = Split(question, gain, [None, None])
        splits.append(split)

        clear_count = _partition(node.members, bits, question)
        small = _OpenNode(node.members[:clear_count], node.live, split, CLEAR)
        large = _OpenNode(node.members[clear_count:], node.live.copy(), split, SET)
        if len(small.members) > len(large.members):
            small, large = large, small
        if len(tables) == top + 1:
            tables.append(np.empty(table_shape))
        _tabulate(tables[top + 1], small.members, statistics, answers, node.live)
        _subtract(tables[top], tables[top + 1], node.live)
        stack += [large, small]
    return splits
