"""Context clustering: MDL trees for a stream, or the best trees of a given size."""

import heapq
import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hts_cli.formats.questions import Question
from hts_cli.formats.trees import Forest, Tree
from hts_cli.hmm.distributions import Floors, Stream, estimate, pooled
from hts_cli.hmm.emission import add_rows
from hts_cli.hmm.reestimation import Hsmm
from hts_cli.hmm.splitting import CLEAR, SET, GroupedAnswers, Split, grouped, grow
from hts_cli.labels.question_matching import QuestionMatcher, Walker, unpacked
from hts_cli.settings import Settings
from hts_cli.streams import DURATION, STREAMS
from hts_cli.system.workers import Mapper

_BLOCK = 2048  # labels answered by one task
_SMALLEST_FACTOR = 0.01
_OCCUPANCY_ROUNDING = 1e-3  # posteriors sum to a whole number only up to this


@dataclass(frozen=True)
class Answers:
    questions: tuple[Question, ...]
    bits: np.ndarray
    inverted: np.ndarray  # for each question, whether most contexts say yes
    sparse: GroupedAnswers  # `bits` with those questions inverted, so that few bits are set


@dataclass(frozen=True)
class Request:
    stream: Stream
    statistics: np.ndarray  # (trees, contexts, width)
    factor: float = 1.0
    least_occupancy: float = 10.0
    variance_floor: float = 0.01
    leaves: int | None = None


@dataclass(frozen=True)
class _TreeTask:
    request: Request
    state: int
    variance_floor: np.ndarray  # for each column
    factor: float  # of the MDL criterion


def _writable(questions: Sequence[Question]) -> tuple[Question, ...]:
    """With distinct names that tree text can carry."""
    named: dict[str, Question] = {}
    for question in questions:
        name = re.sub(r"""[\s"',{}]""", "_", question.name)[:200]
        while name in named:
            name += "_"
        named[name] = Question(name, question.patterns)
    return tuple(named.values())


def _answer_block(matcher: QuestionMatcher, labels: Sequence[str]) -> tuple[np.ndarray, np.ndarray]:
    bits = matcher(labels)
    return bits, unpacked(bits, 8 * bits.shape[1]).sum(axis=0, dtype=np.int32)


def answer(questions: Sequence[Question], labels: Sequence[str], mapper: Mapper) -> Answers:
    blocks = (labels[start : start + _BLOCK] for start in range(0, len(labels), _BLOCK))
    pieces, counts = zip(*mapper(_answer_block, QuestionMatcher(questions), blocks), strict=True)
    bits = np.vstack(pieces)
    inverted = 2 * np.sum(counts, axis=0) > len(labels)
    return Answers(
        _writable(questions), bits, inverted, grouped(bits ^ np.packbits(inverted, bitorder="little"))
    )


def _grow_tree(answers: Answers, task: _TreeTask) -> list[Split]:
    """Gains come back in units of the description length that one more leaf costs at factor 1."""
    request = task.request
    statistics = request.statistics[task.state].view()
    statistics.flags.writeable = False  # one compiled form for arrays in memory and on disk
    occupancy = max(statistics[:, 0].sum(dtype=np.float64), 2.0)
    # What a leaf adds to (α / 2) log N, in the description length of the GTD paper's equation 2
    leaf_cost = 0.5 * request.stream.free_parameters * np.log(occupancy)
    least_occupancy = request.least_occupancy - _OCCUPANCY_ROUNDING
    least_gain = task.factor * leaf_cost
    splits = grow(
        statistics, answers.sparse, request.stream.edges, task.variance_floor, least_occupancy, least_gain
    )
    for split in splits:
        split.gain /= leaf_cost
    return splits


def _best_first(grown: Sequence[list[Split]], count: int) -> list[list[int]]:
    """For each tree, its share of the `count` best splits. A split can be taken only after its parent."""
    kept: list[list[int]] = [[] for _ in grown]
    frontier = [(-splits[0].gain, tree, 0) for tree, splits in enumerate(grown) if splits]
    heapq.heapify(frontier)
    while frontier and count > 0:
        _, tree, number = heapq.heappop(frontier)
        kept[tree].append(number)
        count -= 1
        for child in grown[tree][number].children:
            if child is not None:
                heapq.heappush(frontier, (-grown[tree][child].gain, tree, child))
    return kept


def _pruned_tree(
    splits: list[Split], kept: list[int], question_numbers: Mapping[int, int], inverted: np.ndarray
) -> Tree:
    """The tree of the `kept` splits, in that order. A child that was not kept becomes a leaf."""
    row_of: dict[int | None, int] = {number: row for row, number in enumerate(kept)}
    new_leaves = itertools.count()
    nodes = []
    for number in kept:
        split = splits[number]
        no, yes = (SET, CLEAR) if inverted[split.question] else (CLEAR, SET)
        node = [question_numbers[split.question]]
        for child in (split.children[no], split.children[yes]):
            node.append(row_of[child] if child in row_of else ~next(new_leaves))
        nodes.append(node)
    return Tree(np.array(nodes, np.int32).reshape(-1, 3))


def _forest(grown: Sequence[list[Split]], leaves: int | None, answers: Answers) -> Forest:
    """With all the splits, or with the best that make `leaves` leaves over all the trees."""
    # Each tree starts as one leaf, and each split adds one.
    count = leaves - len(grown) if leaves else sum(map(len, grown))
    trees = list(zip(grown, _best_first(grown, count), strict=True))
    asked = sorted({splits[number].question for splits, kept in trees for number in kept})
    question_numbers = {question: number for number, question in enumerate(asked)}
    return Forest(
        tuple(answers.questions[question] for question in asked),
        tuple(_pruned_tree(splits, kept, question_numbers, answers.inverted) for splits, kept in trees),
    )


def cluster(requests: Mapping[str, Request], answers: Answers, mapper: Mapper) -> dict[str, Forest]:
    """A forest for each request. Where `leaves` is out of reach, the largest that the data allow."""
    floors = {name: r.variance_floor * pooled(r.stream, r.statistics)[1] for name, r in requests.items()}
    factors = {name: request.factor for name, request in requests.items()}  # of the unfinished forests
    forests = {}
    while factors:
        tasks = [
            _TreeTask(requests[name], state, floors[name], factor)
            for name, factor in factors.items()
            for state in range(len(requests[name].statistics))
        ]
        results = iter(list(mapper(_grow_tree, answers, tasks)))
        for name in list(factors):
            wanted = requests[name].leaves
            grown = list(itertools.islice(results, len(requests[name].statistics)))
            forests[name] = _forest(grown, wanted, answers)
            if wanted and forests[name].leaves < wanted and factors[name] > _SMALLEST_FACTOR:
                factors[name] /= 2
            else:
                del factors[name]
    return forests


def tie(forest: Forest, statistics: np.ndarray, answers: Answers) -> tuple[np.ndarray, np.ndarray]:
    """The (contexts, trees) map to leaves, and each leaf's summed statistics."""
    rows = Walker(forest, {question: bit for bit, question in enumerate(answers.questions)})(answers.bits)
    sums = np.zeros((forest.leaves, statistics.shape[-1]))
    for tree, values in enumerate(statistics):
        values = values.view()
        values.flags.writeable = False
        add_rows(sums, np.ascontiguousarray(rows[:, tree]), values)
    return rows, sums


def request_for(stream: Stream, statistics: np.ndarray, settings: Settings) -> Request:
    chosen = settings.cluster
    title = STREAMS[stream.name].title
    return Request(
        stream,
        statistics,
        getattr(chosen, f"{title}_factor"),
        chosen.min_units if stream.name == DURATION else chosen.min_frames,
        settings.train.variance_floor,
        getattr(chosen, f"{title}_leaves"),
    )


def tied_by_trees(
    model: Hsmm, requests: Mapping[str, Request], answers: Answers, floors: Floors, mapper: Mapper
) -> tuple[Hsmm, dict[str, Forest]]:
    """The model with a row for each leaf of new trees, and those trees."""
    forests = cluster(requests, answers, mapper)
    pdfs = {}
    rows = {}
    for name, forest in forests.items():
        rows[name], statistics = tie(forest, requests[name].statistics, answers)
        pdfs[name] = estimate(requests[name].stream, statistics, floors)
    return replace(model, pdfs=pdfs, rows=rows), forests
