"""An installation's first build compiles the later stages' kernels on another core, while it runs the earlier ones."""

import pickle
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from hts_cli.evaluation.dtw import warping_path
from hts_cli.formats.questions import Question
from hts_cli.formats.trees import Forest, Tree
from hts_cli.hmm import splitting
from hts_cli.hmm.emission import Scorer, accumulate, add_log_densities
from hts_cli.hmm.forward_backward import Band, forward_backward
from hts_cli.hmm.observations import with_deltas
from hts_cli.labels.question_matching import QuestionMatcher, Walker
from hts_cli.synthesis.mlpg import mlpg
from hts_cli.system.children import pool
from hts_cli.system.compiler import is_cached
from hts_cli.system.host import forks_workers

_FRAME = np.ones((1, 1), np.float32)


def call_later_kernels(_: None = None) -> list[None]:
    """On tiny arguments of the types that the stages give them, and in the stages' order."""
    one = np.ones(1)
    forward_backward(np.zeros(1), Band(np.arange(2), np.arange(2)), one, one)
    cell = (np.zeros(1, np.int64), np.arange(2), np.zeros(1, np.int64), _FRAME, _FRAME)
    model = Scorer(np.arange(2), _FRAME, _FRAME, np.ones((1, 1)), np.ones((1, 1)))
    add_log_densities(np.zeros(1), *cell, model)
    accumulate(np.zeros((1, 4)), np.zeros(1, np.int64), one, *cell, model)
    question = Question("a", ("a",))
    bits = QuestionMatcher([question])(["a", "b"])
    statistics = np.array([[1, 1, 0, 1], [1, 1, 9, 82]], np.float32)
    statistics.flags.writeable = False
    splitting.grow(statistics, splitting.grouped(bits), np.arange(2), one, 1.0, 0.0)
    Walker(Forest((), (Tree(np.empty((0, 3), np.int32)),)), {})(bits)
    mlpg(np.ones((1, 2)), np.ones((1, 2)), np.array([3]), ((1,), (-1, 0, 1)), np.ones(1, bool))
    warping_path(np.ones((1, 1)), np.ones((1, 1)))
    return []


@contextmanager
def compiling_ahead(jobs: int) -> Iterator[None]:
    if jobs == 1 or is_cached(splitting.node_score):
        yield
        return
    with_deltas(_FRAME, 0, 1, np.arange(2))  # numba sets up its compiler here, so that no fork has to
    with pool(call_later_kernels, 1, forks_workers()) as submit:
        submit(pickle.dumps(None))
        yield
