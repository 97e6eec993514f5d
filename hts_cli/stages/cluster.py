"""Ties the contexts' states by decision trees."""

import logging
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from hts_cli.formats.large_arrays import map_large_array
from hts_cli.formats.questions import Question, read_questions
from hts_cli.hmm.clustering import Answers, answer, request_for, tied_by_trees
from hts_cli.hmm.distributions import floors_of
from hts_cli.hmm.training import Fit
from hts_cli.pipeline.job import Job
from hts_cli.pipeline.model_files import read_contexts, read_fit, write_fit, write_forests
from hts_cli.pipeline.plan import STAGES
from hts_cli.streams import STREAMS
from hts_cli.system.progress import bar
from hts_cli.system.workers import Task, Workers

log = logging.getLogger(__name__)


@lru_cache(maxsize=1)
def _answers(questions: tuple[Question, ...], contexts: tuple[str, ...], workers: Workers) -> Answers:
    """Both rounds ask the same."""
    return answer(questions, contexts, workers.threads)


def run(job: Job) -> None:
    def with_bar(task: Task, shared: Any, items: Iterable[Any]) -> Iterator[Any]:
        trees = list(items)
        return bar(job.workers.threads(task, shared, trees), job.name, len(trees), "tree")

    work = job.work
    before = STAGES[job.name].needs[0]
    untied = read_fit(work, before, job.settings)
    answers = _answers(tuple(read_questions(work.questions)), tuple(read_contexts(work)), job.workers)
    requests = {
        stream.name: request_for(stream, map_large_array(work.statistics(before, stream.name)), job.settings)
        for stream in untied.model.streams
    }
    model, forests = tied_by_trees(untied.model, requests, answers, floors_of(job.settings), with_bar)
    write_forests(job, forests)
    for name, forest in forests.items():
        if (wanted := requests[name].leaves) and wanted != forest.leaves:
            log.warning(
                f"cluster.{STREAMS[name].title}_leaves is {wanted}, but the nearest possible is {forest.leaves}."
            )
    write_fit(job, Fit(model, untied.support))
    sizes = ", ".join(f"{STREAMS[name].title} {forest.leaves}" for name, forest in forests.items())
    log.info(f"{job.name}: leaves for {sizes}")
