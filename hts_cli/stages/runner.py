"""Runs a stage unless it is up to date, one at a time in a work directory."""

import fcntl
import importlib
import logging
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from hts_cli import config
from hts_cli.errors import UsageError
from hts_cli.formats.files import PARTIAL_SUFFIX, write_text
from hts_cli.grid import Grid
from hts_cli.settings import Settings
from hts_cli.stages.fingerprints import (
    earlier_stages,
    inputs_digest,
    is_current,
    is_needed,
    is_up_to_date,
    outputs_digest,
    settings_read,
    users_files_digest,
)
from hts_cli.stages.plan import STAGES
from hts_cli.stages.work import RECORDS, Record, Work, grid_of, is_work, write_json
from hts_cli.workers import Workers

log = logging.getLogger(__name__)
_SKIPS_SHOWN = 10
_OUR_NAMES = ("config.yaml", "lists", "labels", "questions", "features", "models", "voice", "gen", "eval")


@dataclass(frozen=True)
class Job:
    name: str
    work: Work
    settings: Settings
    workers: Workers
    record: Record

    @cached_property
    def grid(self) -> Grid:
        return grid_of(self.settings)

    def skip(self, utterance: str, reason: object) -> None:
        self.record.skipped.append((utterance, " ".join(str(reason).split())))


def _check_earlier(work: Work, name: str, settings: Settings, files_too: bool) -> None:
    for stage in earlier_stages(name, settings):
        if not is_current(work, stage, settings, files_too):
            cause = f"{name} rests on {stage}, which has not been run with these settings and files"
            raise UsageError(work.root, cause, f"Run `hts {STAGES[stage].command}` on it first, or run make")


def skipped_rows(work: Work) -> list[tuple[str, str, str]]:
    records = ((name, work.record(name)) for name in STAGES)
    return [(u, name, reason) for name, record in records if record for u, reason in record.skipped]


def _report_skips(job: Job) -> None:
    skipped, path = job.record.skipped, job.work / "skipped.tsv"
    rows = [row for row in skipped_rows(job.work) if row[1] != job.name]
    rows += [(utterance, job.name, reason) for utterance, reason in skipped]
    rows.sort(key=lambda row: list(STAGES).index(row[1]))
    write_text(path, "".join("\t".join(row) + "\n" for row in [("id", "stage", "reason"), *rows]))
    for utterance, reason in skipped[:_SKIPS_SHOWN]:
        log.warning(f"{utterance} is left out. {reason}")
    if len(skipped) > _SKIPS_SHOWN:
        log.warning(f"{job.name} left out {len(skipped)} utterances in all; {path} gives each reason.")


@contextmanager
def _locked(work: Work) -> Iterator[None]:
    """The kernel drops the lock however the process ends."""
    with (work / f"{RECORDS}/lock").open("a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            log.info(f"Waiting for another command that is at work in {work.root}")
            fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _clear_partial_files(work: Work, name: str) -> None:
    for folder in {(work / pattern).parent for pattern in STAGES[name].outputs}:
        for path in folder.glob(f".*{PARTIAL_SUFFIX}"):
            path.unlink(missing_ok=True)


def _run(work: Work, name: str, settings: Settings, workers: Workers, force: bool, changed: bool) -> None:
    current = not force and is_up_to_date(work, name, settings)
    _check_earlier(work, name, settings, files_too=not current)
    if changed:
        write_text(work / "config.yaml", config.as_yaml(settings))
    if current:
        if name != "voice":  # a step of other commands, not one of its own
            log.info(f"{name}: up to date")
        return
    started, read = time.monotonic(), settings_read(name, settings)
    inputs, corpus = inputs_digest(work, name, settings), users_files_digest(name, read)
    job = Job(name, work, settings, workers, Record(settings=read, inputs=inputs, corpus=corpus))
    work.record_path(name).unlink(missing_ok=True)
    _clear_partial_files(work, name)
    module, function = STAGES[name].runner.split(":")
    try:
        getattr(importlib.import_module(f"hts_cli.stages.{module}"), function)(job)
    finally:
        _report_skips(job)
    job.record.outputs = outputs_digest(work, name)
    job.record.seconds = time.monotonic() - started
    write_json(work.record_path(name), job.record)
    checkpoint_path(job).unlink(missing_ok=True)
    log.info(f"{name}: done in {job.record.seconds:.1f} s")


def checkpoint_path(job: Job) -> Path:
    return job.work / f"{RECORDS}/{job.name}.npz"


def run_stages(
    root: Path,
    names: Sequence[str],
    changes: Sequence[str],
    workers: Workers,
    force: bool,
    if_needed: bool = False,
) -> None:
    """Changed settings go into config.yaml, so that the stages after these see them too."""
    work = Work(root)
    work.check()
    with _locked(work):
        settings = config.with_assignments(work.settings(), changes)
        for name in names:
            if is_needed(name, settings) or not if_needed:
                _run(work, name, settings, workers, force, bool(changes))


def latest_round(root: Path) -> int:
    """The round of clustering that a work directory has reached."""
    work = Work(root)
    settings = work.settings()
    return (
        2
        if all(is_current(work, name, settings) for name in [*earlier_stages("untied", settings), "untied"])
        else 1
    )


def run_prepare(root: Path, settings: Settings, workers: Workers, force: bool) -> None:
    work = Work(root)
    if settings.corpus.path and root.resolve() == Path(settings.corpus.path):
        raise UsageError(root, "is the corpus, which is never written to", "Give another folder as WORK")
    if not is_work(root) and (taken := [name for name in _OUR_NAMES if (work / name).exists()]):
        raise UsageError(
            root, f"is not a work directory, and already holds {taken[0]}", "Give a new folder as WORK"
        )
    (work / RECORDS).mkdir(parents=True, exist_ok=True)
    with _locked(work):
        _run(work, "prepare", settings, workers, force, True)
