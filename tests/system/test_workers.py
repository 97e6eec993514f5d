import logging
import os
import signal
import sys
from pathlib import Path

import pytest

from hts_cli.errors import DataError, UsageError
from hts_cli.system.children import apart, end_resting_workers
from hts_cli.system.programs import WorkerDied, death
from hts_cli.system.workers import Crashed, Workers
from tests.building import run

pytestmark = pytest.mark.slow
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


def test_results_keep_the_order_of_the_items(start_method):
    offset = 5
    for way in ("threads", "processes", "warm_processes", "isolated"):
        results = getattr(Workers(2), way)(lambda factor, item: factor * item + offset, 3, range(30))
        assert list(results) == list(range(5, 95, 3))


@pytest.mark.parametrize(("count", "processes"), [(0, 0), (3, 1), (140, 3)])
def test_only_many_items_that_come_one_by_one_start_processes(start_method, count, processes):
    results = list(Workers(2).as_they_come(lambda step, n: (step * n, os.getpid()), 3, iter(range(count))))
    assert [value for value, _ in results] == list(range(0, 3 * count, 3))
    assert len({process for _, process in results}) == processes


def test_an_item_that_kills_its_process_costs_only_itself(start_method):
    results = Workers(2).isolated(lambda _, item: item or os._exit(7), None, [1, 2, 0, 3])
    assert list(results) == [1, 2, Crashed("ended with status 7"), 3]


def test_an_item_that_dies_only_once_is_not_lost(start_method, tmp_path):
    def task(mark, item):
        if item == 2 and not mark.exists():
            mark.touch()
            os._exit(1)
        return item

    assert list(Workers(2).isolated(task, tmp_path / "mark", range(5))) == list(range(5))


@posix
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("SIGKILL", "when memory ran out"),
        ("SIGSEGV", r"crashed \(SIGSEGV\)"),
        ("SIGTERM", "stopped by SIGTERM"),
    ],
)
def test_a_dead_worker_is_reported_with_its_cause(name, cause):
    def die(number, _):
        import faulthandler

        faulthandler.disable()  # pytest's
        signal.raise_signal(number)

    with pytest.raises(WorkerDied, match=cause):
        list(Workers(2).processes(die, getattr(signal, name), [0, 1]))


def test_the_statuses_of_windows_are_told_apart():
    assert (death(0xC0000005).cause, death(0xC0000017).cause) == ("crashed (0xC0000005)", "ran out of memory")


def test_errors_and_messages_reach_the_parent(start_method, caplog, monkeypatch):
    def task(_, item):
        print("a library's remark")
        logging.getLogger("hts_cli.test").warning("item %s", item, extra={"mark": item})
        if item:
            raise DataError("a.wav", "is empty", "Record it")

    monkeypatch.setattr(logging.getLogger("hts_cli.test"), "handlers", [caplog.handler])
    with pytest.raises(DataError, match=r"a\.wav: is empty"):
        list(Workers(2).processes(task, None, [0, 1]))
    assert {(record.message, record.mark) for record in caplog.records} == {("item 0", 0), ("item 1", 1)}


def test_spawned_workers_are_kept_until_the_folder_changes(monkeypatch, tmp_path):
    def places():
        return set(Workers(2).processes(lambda *_: (os.getpid(), Path.cwd()), None, range(40)))

    monkeypatch.setenv("HTS_START_METHOD", "spawn")
    assert len(places() | places() | places()) <= 2
    monkeypatch.chdir(tmp_path)
    assert {folder for _, folder in places()} == {Path.cwd()}
    end_resting_workers()


def test_an_unknown_start_method_is_refused(monkeypatch):
    monkeypatch.setenv("HTS_START_METHOD", "span")
    with pytest.raises(UsageError, match="HTS_START_METHOD"):
        list(Workers(2).isolated(max, 0, [1]))


def test_values_come_from_a_process_apart():
    (process,), (twice,) = apart(lambda number: ([os.getpid()], [2 * number]), 21)
    assert process != os.getpid() and twice == 42


UNGUARDED = """
import os
os.environ.update(HTS_START_METHOD="spawn", OPENBLAS_NUM_THREADS="2")
import numpy
from hts_cli.system.workers import Workers, in_users_process

def blas_threads(*_):
    import numpy, threadpoolctl
    return max((each["num_threads"] for each in threadpoolctl.threadpool_info()), default=1)

before = blas_threads()
print("started")
with in_users_process():
    print(blas_threads(), *Workers(2).processes(blas_threads, None, [0, 1]))
print(blas_threads() == before)
"""


def test_a_users_script_needs_no_guard_and_keeps_its_own_threads(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    assert run([sys.executable, tmp_path / "script.py"]).stdout == "started\n1 1 1\nTrue\n"


def test_an_item_that_crashes_on_a_cluster_costs_only_itself():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "silence_logs": 50}
    # The worker is a thread of this process, so the test could not end if the crash took it down.
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **options) as cluster:
        workers = Workers(1, cluster.scheduler_address)
        results = list(workers.isolated(lambda _, item: item or os._exit(7), None, [1, 0, 3]))
    end_resting_workers()
    assert results == [1, Crashed("ended with status 7"), 3]
