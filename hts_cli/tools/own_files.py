"""The files that a voice or a work directory is made of, which no output may replace."""

from pathlib import Path

from hts_cli.formats.notices import NOTICE_FILE
from hts_cli.formats.voice_folders import HEADER
from hts_cli.pipeline.work import Work, is_work, matching

# Given loose files, these commands may replace what their own stage wrote. The next build takes that as a
# correction, or makes the file again.
_REDOING = ("extract", "estimate-mvf", "segment-nif", "export", "synthesize")


def enclosing_work(path: Path) -> Work | None:
    """The nearest work directory that is `path` or holds it."""
    place = path.resolve()
    return next((Work(folder) for folder in (place, *place.parents) if is_work(folder)), None)


def _is_made_by_a_build(path: Path, work: Work, command: str) -> bool:
    from hts_cli.pipeline.plan import STAGES

    if path in (work.config, work.skipped) or {work.records, work.corrections} & set(path.parents):
        return True
    stages = [stage for stage in STAGES.values() if stage.name != command or command not in _REDOING]
    patterns = (work.root / pattern for stage in stages for pattern in stage.outputs)
    return any(path in matching(pattern) for pattern in patterns if pattern.parent == path.parent)


def owner_of(output: Path, command: str) -> str | None:
    """The voice or work directory that would lose one of its files if the command wrote here."""
    for path in (output.parent.resolve() / output.name, output.resolve()):  # a link, and what it leads to
        if (path.parent / HEADER).is_file():
            if path.suffix in (".yaml", ".tree", ".npz", ".hed") or path.name in (
                "lexicon.txt",
                "rules.txt",
                NOTICE_FILE,
            ):
                return f"the voice {path.parent}"
        elif (work := enclosing_work(path.parent)) and _is_made_by_a_build(path, work, command):
            return f"the work directory {work.root}"
    return None
