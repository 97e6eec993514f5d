"""Whether a stage is up to date, from the settings and files that it reads."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from hts_cli import config
from hts_cli.settings import PATH_KEYS, Settings
from hts_cli.stages.plan import STAGES
from hts_cli.stages.work import Work, cuts_nif, is_work, label_folder


def _digest(lines: Iterable[str]) -> str:
    return hashlib.sha256("\n".join(sorted(lines)).encode("utf-8", "surrogateescape")).hexdigest()


def _files(work: Work, patterns: Sequence[str]) -> Iterator[str]:
    """A pattern is a path, or a folder, a star and a suffix. Hidden files are no part of any stage's result."""
    for pattern in patterns:
        folder, star, suffix = pattern.partition("*")
        if star and (work / folder).is_dir():
            with os.scandir(work / folder) as entries:
                named = (e for e in entries if e.name.endswith(suffix) and e.name[0] != ".")
                yield from (folder + entry.name for entry in named if entry.is_file())
        elif not star and (work / pattern).is_file():
            yield pattern


def _stamp(root: object, name: str) -> str:
    try:
        status = os.stat(f"{root}/{name}" if root else name)  # noqa: PTH116 (pathlib triples the time)
    except OSError:
        return name
    return f"{name} {status.st_size} {status.st_mtime_ns}"


def inputs_digest(work: Work, name: str, settings: Settings) -> str:
    patterns = [pattern.format(labels=label_folder(settings)) for pattern in STAGES[name].inputs]
    return _digest(_stamp(work.root, file) for file in _files(work, patterns))


def outputs_digest(work: Work, name: str) -> str:
    """Of names alone, so that a file which the user has corrected is not made again."""
    return _digest(_files(work, STAGES[name].outputs))


def users_files_digest(name: str, read: dict[str, Any]) -> str:
    """The state of the corpus and of the other files that the stage's settings name."""
    stamps = []
    for path in (read[key] for key in PATH_KEYS if read.get(key) and name in ("prepare", "voice")):
        if not Path(path).is_dir():
            stamps.append(_stamp("", path))
        for folder, inner, files in os.walk(path, followlinks=True):
            looped = {n for n in inner if Path(folder).resolve().is_relative_to(Path(folder, n).resolve())}
            inner[:] = [n for n in inner if n[0] != "." and n not in looped and not is_work(Path(folder, n))]
            stamps += [_stamp("", f"{folder}/{file}") for file in files if file[0] != "."]
    return _digest(stamps)


def settings_read(name: str, settings: Settings) -> dict[str, Any]:
    wanted = STAGES[name].settings
    read = {k: v for k, v in config.as_flat(settings).items() if k in wanted or k.split(".")[0] in wanted}
    if name == "extract":
        read["excitation.model"] = settings.excitation.model == "mixed"  # all that it asks of that setting
    return read


def is_needed(name: str, settings: Settings) -> bool:
    return {"estimate-mvf": settings.excitation.model == "two-band", "segment-nif": cuts_nif(settings)}.get(
        name, True
    )


def earlier_stages(name: str, settings: Settings) -> list[str]:
    """All the stages that this one rests on, in order."""
    optional = {"mono": ("estimate-mvf", "segment-nif"), "fit-uv-gmm": ("segment-nif",)}.get(name, ())
    direct = [*STAGES[name].needs, *(stage for stage in optional if is_needed(stage, settings))]
    found = {*direct, *(stage for need in direct for stage in earlier_stages(need, settings))}
    return [stage for stage in STAGES if stage in found]


def is_current(work: Work, name: str, settings: Settings, files_too: bool = True) -> bool:
    record = work.record(name)
    if record is None or record.settings != settings_read(name, settings):
        return False
    if not files_too:
        return True
    return (record.inputs, record.outputs) == (
        inputs_digest(work, name, settings),
        outputs_digest(work, name),
    )


def is_up_to_date(work: Work, name: str, settings: Settings) -> bool:
    """Current, and made from the user's files as they are now."""
    record = work.record(name)
    if record is None or not is_current(work, name, settings):
        return False
    return record.corpus == users_files_digest(name, record.settings)


def all_up_to_date(work: Work) -> bool:
    settings = work.settings()
    return all(is_up_to_date(work, name, settings) for name in STAGES if is_needed(name, settings))
