"""What the tools share. `hts --help` loads this module, so whatever is slow to import waits until it is used."""

import logging
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from hts_cli.errors import HtsError, UsageError

if TYPE_CHECKING:
    from hts_cli.settings import Settings
    from hts_cli.system.workers import Workers
    from hts_cli.voice.record import Voice

log = logging.getLogger(__name__)
Show = Callable[[str], None]  # prints a result


@dataclass(frozen=True)
class Common:
    """The options that every command takes."""

    changes: tuple[str, ...]
    jobs: int | None
    scheduler: str | None
    force: bool

    @property
    def workers(self) -> "Workers":
        from hts_cli.system.workers import Workers, all_cores

        return Workers(self.jobs or all_cores(), self.scheduler or None)

    def with_changes(self, *changes: str) -> "Common":
        return replace(self, changes=(*self.changes, *changes))

    def assignments(self) -> dict[str, str]:
        from hts_cli.config import parse_assignments

        return parse_assignments(self.changes)

    def settings(self) -> "Settings":
        from hts_cli.config import updated
        from hts_cli.settings import Settings

        return updated(Settings(), self.assignments(), "--set")

    def voice(self, path: Path, to_speak: bool = False) -> "Voice":
        """With the changes. A work directory that is not up to date is refused."""
        from hts_cli.voice.loading import load_voice
        from hts_cli.voice.paths import voice_path

        if voice_path(path) == path:  # and so it is not the name of a shipped voice
            from hts_cli.pipeline.freshness import check_if_work

            check_if_work(path)
        return load_voice(path, self.assignments(), to_speak)

    def run(self, work: Path, *stages: str, if_needed: bool = False) -> None:
        from hts_cli.pipeline.runner import run_stages

        run_stages(work, stages, self.changes, self.workers, self.force, if_needed)


def loose_folder(inputs: Sequence[Path], output: Path | None) -> Path | None:
    """None when the one input is a work directory; else where the loose files' results go."""
    if len(inputs) == 1 and inputs[0].is_dir() and output is None:
        return None
    for path in inputs:
        if path.is_dir():
            raise UsageError(
                path, "is a folder", "Give a work directory alone, or name the files and give -o DIR"
            )
    if output is None:
        raise UsageError(
            inputs[0], "is not a work directory", "For loose files, give the output folder with -o"
        )
    stem, count = Counter(path.stem.casefold() for path in inputs).most_common(1)[0]
    if count > 1:
        raise UsageError(stem, f"is the name of {count} inputs, whose results would collide", "Rename them")
    return output


def log_faults(faults: Sequence[HtsError]) -> bool:
    """Names each input that failed while the others were done. True if there is none."""
    for fault in faults:
        log.error(fault)
    return not faults
