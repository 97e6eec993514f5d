"""Runs the stages that are not up to date, one at a time in a work directory."""

import logging
import time
from collections.abc import Sequence
from contextlib import AbstractContextManager, ExitStack
from pathlib import Path

from hts_cli import config
from hts_cli.errors import UsageError, nearest
from hts_cli.formats.files import PARTIAL_SUFFIX, write_text
from hts_cli.formats.json_files import write_json
from hts_cli.network.extra import check_installed
from hts_cli.pipeline import corrections, edits
from hts_cli.pipeline.effective_settings import after_last_build, in_force, with_rate
from hts_cli.pipeline.freshness import (
    USABLE,
    Stale,
    check_finished,
    first_stale,
    new_record,
    note_outputs,
    staleness,
)
from hts_cli.pipeline.job import Job, stage_function
from hts_cli.pipeline.output_checksums import has_unfollowed_edits
from hts_cli.pipeline.plan import STAGES, earlier_stages, needed_stages, starts_afresh
from hts_cli.pipeline.skipped import report_skips, write_skips
from hts_cli.pipeline.stage_record import Record
from hts_cli.pipeline.strictness import check_strictly, keeping_warnings
from hts_cli.pipeline.wording import keep_wording
from hts_cli.pipeline.work import Work, is_work
from hts_cli.settings import Settings
from hts_cli.system.locks import locked
from hts_cli.system.shell import command_line
from hts_cli.system.workers import Workers

log = logging.getLogger(__name__)


def _check_way_of_training(work: Work, name: str, settings: Settings) -> None:
    """The HSMMs are either trained afresh or adapted, and the stages of one way cannot serve the other."""
    if name == "adapt" and not settings.adapts_trees:
        fix = "Name one in the same language, with --set base=VOICE"
        raise UsageError(work.root, "has no base voice to adapt", fix)
    if settings.adapts_trees and STAGES[name].is_needed is starts_afresh:
        adapt = command_line("train", "--stage", "adapt", work.root)
        afresh = command_line("build", work.root, "--until", name, "--set", "base=none")
        cause = f"adapts a base voice, which takes the place of {name}"
        raise UsageError(work.root, cause, f"Run {adapt}, or train afresh with {afresh}")


def _locked(work: Work) -> AbstractContextManager[None]:
    return locked(work.lock, lambda: log.info(f"Waiting for another command that is at work in {work.root}"))


def _stored(work: Work, settings: Settings) -> Settings:
    """Puts changed settings in config.yaml, so that later commands see them too."""
    if settings != work.settings():
        write_text(work.config, config.as_yaml(settings))
    return settings


def _clear_partial_files(work: Work, name: str) -> None:
    for folder in {(work.root / pattern).parent for pattern in STAGES[name].outputs}:
        for path in folder.glob(f".*{PARTIAL_SUFFIX}"):
            path.unlink(missing_ok=True)


def _note_wording(work: Work, name: str, settings: Settings) -> None:
    if name == "prepare":
        keep_wording(work, settings)


def _run(work: Work, name: str, settings: Settings, workers: Workers) -> None:
    started = time.monotonic()
    write_skips(Job(name, work, settings, workers, Record()))  # which a stage may read
    record = new_record(work, name, settings)
    job = Job(name, work, settings, workers, record)
    _clear_partial_files(work, name)
    with corrections.guarding(job), corrections.blaming(work), keeping_warnings(record):
        work.record_path(name).unlink(missing_ok=True)
        _note_wording(work, name, settings)
        try:
            stage_function(STAGES[name].runner)(job)
        finally:
            report_skips(job)
    note_outputs(work, name, record)
    record.seconds = time.monotonic() - started
    write_json(work.record_path(name), record)
    job.checkpoint.unlink(missing_ok=True)
    log.info(f"{name}: done in {record.seconds:.1f} s")


def _follow_corrections(work: Work, name: str, settings: Settings, workers: Workers) -> None:
    if record := work.record(name):
        with corrections.blaming(work):
            edits.follow_up(Job(name, work, settings, workers, record))


def _bring_up_to_date(work: Work, name: str, settings: Settings, workers: Workers, force: bool) -> bool:
    """Whether the stage had to run."""
    reason = staleness(work, name, settings)
    if reason is Stale.OLDER_CODE:
        log.info(f"{name}: an older release of hts-cli ran it, so it runs again")
    elif reason is Stale.DAMAGED:
        corrections.set_aside_damaged(work, name)
    must_run = force or reason not in (None, Stale.CORRECTED)
    if must_run:
        _run(work, name, settings, workers)
    else:
        _note_wording(work, name, settings)
    _follow_corrections(work, name, settings, workers)
    return must_run


def _check_earlier(work: Work, name: str, settings: Settings, workers: Workers) -> None:
    earlier = [stage for stage in earlier_stages(name, settings) if stage not in STAGES[name].runs_first]
    for stage in earlier:
        if has_unfollowed_edits(work, stage) and staleness(work, stage, settings) is Stale.CORRECTED:
            _follow_corrections(work, stage, settings, workers)
    check_finished(work, earlier, settings, name)
    if name == "voice" and staleness(work, "prepare", settings) is None:
        keep_wording(work, settings)  # or each use of the voice would read the corpus again


def _run_alone(work: Work, name: str, settings: Settings, workers: Workers, force: bool) -> None:
    """As a subcommand does, once the stages before it are known to be up to date."""
    for stage in STAGES[name].runs_first:
        if staleness(work, stage, settings) not in USABLE:
            _bring_up_to_date(work, stage, settings, workers, False)
    ran = _bring_up_to_date(work, name, settings, workers, force)
    if not ran and name != "voice":  # a step of other commands, not one of its own
        log.info(f"{name}: up to date")


def _kept_no_warnings(work: Work, name: str) -> bool:
    record = work.record(name)
    return record is not None and record.warnings is None


def check_stage_name(until: str | None) -> None:
    if until and until not in STAGES:
        fix = f"The nearest is {nearest(until, STAGES)} (of {', '.join(STAGES)})"
        raise UsageError("--until", f"{until} is not a stage", fix)


def build(
    root: Path, until: str | None, changes: Sequence[str], workers: Workers, force: bool, strict: bool = False
) -> None:
    """A strict build is finished all the same, so that its report can say what went wrong."""
    check_stage_name(until)
    work = Work(root)
    ran = False
    work.check()
    with _locked(work), ExitStack() as helpers:
        settings = _stored(work, in_force(work, settings_with(work, changes)))
        stages = needed_stages(settings, until)
        if "network" in stages and staleness(work, "network", settings):
            check_installed()  # now, and not once the trees are built
        if "gv" in stages and not work.record("gv"):
            from hts_cli.pipeline.compiling import compiling_ahead

            helpers.enter_context(compiling_ahead(workers.jobs))
        for name in stages:
            must_run = force or (strict and _kept_no_warnings(work, name))
            ran |= _bring_up_to_date(work, name, settings, workers, must_run)
            settings = _stored(work, with_rate(work, settings))
        if not ran:
            log.info(f"{root}: every step {f'up to {until} ' if until else ''}is up to date")
        if strict:
            check_strictly(work, stages)


def step_left(work: Work) -> str | None:
    """The first that a build would run, and why."""
    settings = work.settings()
    stale = first_stale(work, needed_stages(settings), settings)
    return f"{stale[0]} {stale[1].value}" if stale else None


def run_stages(
    root: Path,
    names: Sequence[str],
    changes: Sequence[str],
    workers: Workers,
    force: bool,
    if_needed: bool = False,
) -> None:
    work = Work(root)
    work.check()
    with _locked(work):
        settings = with_rate(work, in_force(work, settings_with(work, changes)))
        for name in names:
            _check_way_of_training(work, name, settings)
            if if_needed and not STAGES[name].is_needed(settings):
                continue
            _check_earlier(work, name, settings, workers)
            _run_alone(work, name, _stored(work, settings), workers, force)


def settings_with(work: Work, changes: Sequence[str]) -> Settings:
    return config.with_assignments(work.settings(), changes)


def has_finished(work: Work, names: Sequence[str], settings: Settings) -> bool:
    return all(staleness(work, name, settings) in USABLE for name in names)


def _top_names() -> list[str]:
    """Of the files and folders that a build would write over."""
    outputs = (pattern for stage in STAGES.values() for pattern in stage.outputs)
    return list(dict.fromkeys(path.parts[0] for path in (Work(Path()).config, *outputs)))


def run_prepare(root: Path, settings: Settings, workers: Workers, force: bool, strict: bool = False) -> None:
    work = Work(root)
    if settings.corpus.path and root.resolve() == Path(settings.corpus.path):
        raise UsageError(root, "is the corpus, which is never written to", "Give another folder as WORK")
    if not is_work(root) and (taken := [name for name in _top_names() if work.named(name).exists()]):
        raise UsageError(
            root, f"is not a work directory, and already holds {taken[0]}", "Give a new folder as WORK"
        )
    work.records.mkdir(parents=True, exist_ok=True)
    with _locked(work):
        settings = in_force(work, after_last_build(work, settings))
        write_text(work.config, config.as_yaml(settings))
        _run_alone(
            work, "prepare", settings, workers, force or (strict and _kept_no_warnings(work, "prepare"))
        )
        _stored(work, with_rate(work, settings))
        if strict:
            check_strictly(work, ["prepare"])
