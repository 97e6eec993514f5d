"""`synthesize`: a work directory's test sentences, label files, text, or feature files."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from hts_cli import config
from hts_cli.errors import DataError
from hts_cli.formats.audio import write_audio
from hts_cli.formats.labels import read_labels, write_segments
from hts_cli.formats.parameters import read_parameters, write_parameters
from hts_cli.formats.wav_stream import audio_writer
from hts_cli.grid import Grid
from hts_cli.model.features import EXCITATION_STREAMS
from hts_cli.model.voice import Voice
from hts_cli.model.voice_folder import read_voice
from hts_cli.progress import bar
from hts_cli.settings import Settings
from hts_cli.stages.runner import Job
from hts_cli.stages.work import Work, grid_of, is_work, label_folder
from hts_cli.synthesis.speech import say, sentences
from hts_cli.synthesis.vocoder import vocode
from hts_cli.workers import Workers

_SUFFIXES = ("wav", "lab", "mgc", "lf0", "mvf", "bap")


def _from_labels(voice: Voice, path: Path, folder: Path, keep_times: bool, parameters: bool) -> None:
    labels = read_labels(path)
    try:
        generated, samples = say(voice, labels, keep_times)
    except DataError as error:
        raise DataError(path, f"its labels {error.cause}", error.fix) from None
    write_audio(folder / f"{path.stem}.wav", samples, voice.rate)
    if parameters:
        write_segments(folder / f"{path.stem}.lab", generated.labels(voice.grid.shift_s).states or ())
        for name, track in generated.tracks.items():
            write_parameters(folder / f"{path.stem}.{name}", track, voice.grid.shift_s)


def synthesize_labels(
    voice: Voice, paths: Sequence[Path], folder: Path, keep_times: bool, parameters: bool, workers: Workers
) -> list[DataError]:
    def one(_: None, path: Path) -> DataError | None:
        try:
            _from_labels(voice, path, folder, keep_times, parameters)
        except DataError as error:
            return error
        return None

    return list(filter(None, bar(workers.forks(one, None, paths), "synthesize", len(paths))))


def synthesize_text(voice: Voice, text: str, path: Path, workers: Workers) -> list[DataError]:
    """A sentence that cannot be read is passed over and returned as a fault; the rest are still spoken."""
    faults: list[DataError] = []
    spoken = workers.threads(lambda _, labels: say(voice, labels)[1], None, sentences(voice, text, faults))
    with audio_writer(path, voice.rate) as write:
        for samples in bar(spoken, "synthesize", None, "sentence"):
            write(samples)
    return faults


def _read_tracks(stem: str, widths: Mapping[str, int]) -> dict[str, np.ndarray]:
    tracks = {name: read_parameters(Path(f"{stem}.{name}"), width).values for name, width in widths.items()}
    frames = min(map(len, tracks.values()))
    for name, track in tracks.items():
        wrong_width = track.shape[1] < 2 if name == "mgc" else track.shape[1] != widths[name]
        if not frames or len(track) > frames + 10 or wrong_width or not np.isfinite(track).all():
            cause = f"has {len(track)} frames of {track.shape[1]}, which do not fit the files beside it"
            raise DataError(f"{stem}.{name}", cause, "Extract them again together")
    return {name: track[:frames] for name, track in tracks.items()}


def copy_synthesis(mgc: Path, folder: Path, settings: Settings, grid: Grid, excitation: str | None) -> None:
    """From a `.mgc` and the files beside it. With no `excitation` named, the best that those files allow."""
    stem, widths = str(mgc.with_suffix("")), {"mgc": settings.spectrum.order + 1, "lf0": 1}
    for model, (name, width) in EXCITATION_STREAMS.items():
        if model == excitation or (not excitation and Path(f"{stem}.{name}").exists()):
            widths[name] = width
            break
    shift_s = read_parameters(mgc, widths["mgc"]).shift_s or grid.shift_s
    if abs(shift_s - grid.shift_s) > 1e-6:
        cause = f"has frames {1000 * shift_s:g} ms apart, not {1000 * grid.shift_s:g}"
        raise DataError(mgc, cause, "Set audio.rate and audio.shift_s as they were when it was extracted")
    samples = vocode(_read_tracks(stem, widths), grid, grid.alpha)
    write_audio(folder / f"{mgc.stem}.wav", samples, grid.rate)


def copy_files(paths: Sequence[Path], folder: Path, changes: Mapping[str, str]) -> list[DataError]:
    """Files inside a work directory take its settings, so that the rate is right."""
    faults = []
    for path in bar(paths, "synthesize", len(paths)):
        root = next(filter(is_work, path.resolve().parents[:3]), None)
        settings = config.updated(Work(root).settings() if root else Settings(), changes, "--set")
        try:
            named = "excitation.model" in changes
            copy_synthesis(
                path, folder, settings, grid_of(settings), settings.excitation.model if named else None
            )
        except DataError as error:
            faults.append(error)
    return faults


def run(job: Job) -> None:
    work, labels, voice = job.work, label_folder(job.settings), read_voice(job.work / "voice")
    complete = set(work.listed("test", f"features/*.{list(voice.windows)[-1]}"))
    test = [utterance for utterance in work.listed("test", f"{labels}/*.lab") if utterance in complete]

    def one(_: None, utterance: str) -> None:
        path = work / f"{labels}/{utterance}.lab"
        _from_labels(voice, path, work / "gen", False, True)
        _from_labels(voice, path, work / "gen/timed", True, True)
        model = job.settings.excitation.model
        copy_synthesis(work / f"features/{utterance}.mgc", work / "gen/copy", job.settings, job.grid, model)

    for _ in bar(job.workers.forks(one, None, test), job.name, len(test)):
        pass
    for folder in ("gen", "gen/timed", "gen/copy"):
        for suffix in _SUFFIXES:
            work.keep_only(
                f"{folder}/*.{suffix}", set(test if suffix in ("wav", "lab", *voice.windows) else ())
            )
