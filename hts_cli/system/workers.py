"""An ordered map over local threads, local processes or a Dask cluster."""

import pickle
import weakref
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent import futures
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import chain, count, islice
from typing import Any

from hts_cli.system.children import end_resting_workers, pickled, pool, result_of
from hts_cli.system.cores import all_cores, move_to_core
from hts_cli.system.host import forks_workers
from hts_cli.system.paths import allow_long_paths
from hts_cli.system.process_setup import one_blas_thread
from hts_cli.system.programs import WorkerDied

__all__ = ["Crashed", "Mapper", "Task", "Workers", "all_cores", "in_users_process"]
Task = Callable[[Any, Any], Any]  # (what all items share, one item) -> result
Mapper = Callable[[Task, Any, Iterable[Any]], Iterator[Any]]  # one of the methods of `Workers`
_AHEAD = 4  # results that may wait for each worker, so that memory does not grow with the corpus
_CHUNKS_A_WORKER = 8
_LARGEST_CHUNK = 32
_STREAMED_CHUNK = 4
_FEW_FOR_FORKS, _FEW_FOR_SPAWNED = 4, 100  # items, which are not worth starting processes for
_warm: weakref.WeakSet[Task] = weakref.WeakSet()  # have run in this process


@dataclass(frozen=True)
class Crashed:
    """The result of an item that killed its process."""

    cause: str  # as in "crashed (SIGSEGV)"


def _in_order(
    submit: Callable[[Any], Any], items: Iterable[Any], workers: int, result: Callable[[Any], Any] = result_of
) -> Iterator[Any]:
    waiting: deque[Any] = deque()
    for item in items:
        waiting.append(submit(item))
        if len(waiting) > _AHEAD * workers:
            yield result(waiting.popleft())
    while waiting:
        yield result(waiting.popleft())


def _of_items(task: Task, shared: Any, items: Iterable[Any]) -> list[list[Any]]:
    """One value, so that the results travel together."""
    return [[task(shared, item) for item in items]]


def _in_processes(
    task: Task, shared: Any, items: Sequence[Any], jobs: int, size: int, forked: bool
) -> Iterator[Any]:
    """In chunks of `size`. Forks inherit the items, so only their numbers are sent."""
    run = partial(_of_items, task, shared)
    chunks = [range(len(items))[start : start + size] for start in range(0, len(items), size)]

    def run_numbered(numbers: range) -> list[list[Any]]:
        return run(items[number] for number in numbers)

    def argument(numbers: range) -> bytes:
        return pickle.dumps(numbers) if forked else pickled([items[number] for number in numbers])

    with pool(run_numbered if forked else run, min(jobs, len(chunks)), forked) as submit:
        for (results,) in _in_order(submit, map(argument, chunks), jobs):
            yield from results


def _in_spawned_process(task: Task, shared: Any, item: Any) -> Any:
    """So that a crash does not take a Dask worker, and all its other tasks, with it."""
    (result,) = _in_processes(task, shared, [item], jobs=1, size=1, forked=False)
    return result


@dataclass(frozen=True)
class Workers:
    """Results come in the order of the items, so nothing depends on who computed them."""

    jobs: int = 1
    scheduler: str | None = None

    def threads(self, task: Task, shared: Any, items: Iterable[Any]) -> Iterator[Any]:
        """For tasks that release the GIL, on this machine."""
        if self.jobs == 1:
            yield from (task(shared, item) for item in items)
            return
        numbers = count()
        threads = futures.ThreadPoolExecutor(self.jobs, initializer=lambda: move_to_core(next(numbers)))
        try:
            yield from _in_order(lambda item: threads.submit(task, shared, item), items, self.jobs)
        finally:
            threads.shutdown(cancel_futures=True)

    def processes(self, task: Task, shared: Any, items: Sequence[Any]) -> Iterator[Any]:
        """For short tasks that hold the GIL, on this machine. Raises `WorkerDied`.

        Where workers are spawned, the task with all that it refers to, `shared` and the items are pickled.
        """
        if self.jobs == 1 or len(items) < 2:
            return self.threads(task, shared, items)
        size = min(len(items) // (_CHUNKS_A_WORKER * self.jobs) + 1, _LARGEST_CHUNK)
        return _in_processes(task, shared, items, self.jobs, size, forks_workers())

    def warm_processes(self, task: Task, shared: Any, items: Iterable[Any]) -> Iterator[Any]:
        """As `processes`, but a task's first item ever runs here, so that the workers find its kernels compiled.

        Forks also inherit what it loads.
        """
        rest = list(items)
        if rest and task not in _warm:
            yield task(shared, rest.pop(0))
            _warm.add(task)
        yield from self.processes(task, shared, rest)

    def as_they_come(self, task: Task, shared: Any, items: Iterable[Any]) -> Iterator[Any]:
        """For items that are made on the way, and may be few. The first go to threads, and the rest to processes."""
        items = iter(items)
        few = _FEW_FOR_FORKS if forks_workers() else _FEW_FOR_SPAWNED
        yield from self.threads(task, shared, islice(items, few if self.jobs > 1 else None))
        chunks = iter(lambda: list(islice(items, _STREAMED_CHUNK)), [])
        if first := next(chunks, None):
            with pool(partial(_of_items, task, shared), self.jobs, forks_workers()) as submit:
                for (results,) in _in_order(submit, map(pickled, chain([first], chunks)), self.jobs):
                    yield from results

    def cluster_or(self, local: Mapper) -> Mapper:
        """For the passes of training, whose tasks can be sent to another machine."""
        return self._cluster if self.scheduler else local

    def isolated(self, task: Task, shared: Any, items: Iterable[Any]) -> Iterator[Any]:
        """For tasks that hold the GIL, or whose libraries may crash.

        An item whose process dies is tried again alone, as the others may have taken the memory. If it dies again,
        its result is `Crashed`.
        """
        remaining = deque(items)
        alone = False
        while remaining:
            batch = [remaining[0]] if alone else list(remaining)
            if self.scheduler:
                results = self._cluster(partial(_in_spawned_process, task), shared, batch)
            else:
                results = _in_processes(task, shared, batch, self.jobs, 1, forks_workers())
            try:
                for result in results:
                    remaining.popleft()
                    yield result
                alone = False
            except WorkerDied as death:
                if alone:
                    remaining.popleft()
                    yield Crashed(death.cause)
                alone = not alone

    def _cluster(self, task: Task, shared: Any, items: Iterable[Any]) -> Iterator[Any]:
        from hts_cli.system.cluster import connected

        with connected(str(self.scheduler), task, shared) as cluster:
            yield from _in_order(cluster.submit, items, cluster.threads, cluster.result_of)


@contextmanager
def in_users_process() -> Iterator[None]:
    """Around a build in a program that is not `hts`. It gives the command's voice, and leaves no worker behind."""
    allow_long_paths()
    try:
        with one_blas_thread():
            yield
    finally:
        end_resting_workers()
