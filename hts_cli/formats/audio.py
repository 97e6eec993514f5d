"""Recordings in, at any rate and depth; 16-bit WAV out."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import numpy as np
import soundfile

from hts_cli import limits
from hts_cli.errors import DataError
from hts_cli.formats.containers import SIGNATURES, PiecedFile, survey
from hts_cli.formats.files import write_bytes

FULL_SCALE = 32768.0
_AGAIN = "Copy or export the recording again, as WAV or FLAC"
_STANDARD_ERROR = 2
_UNKNOWN_FRAMES = 2**63 - 1
_FEW_FRAMES = 2**19
LOUDEST_FLOAT = 100  # 40 dB over full scale


def head_of(path: Path) -> bytes:
    """Enough to tell its container by."""
    with path.open("rb") as file:
        return file.read(8)


def cut_off(path: Path) -> DataError:
    return DataError(path, "is cut off", _AGAIN)


def _has_last_sample(sound: soundfile.SoundFile) -> bool:
    try:
        sound.seek(sound.frames - 1)
        return len(sound.read(1)) == 1
    except soundfile.SoundFileError:
        return False


def _check(sound: soundfile.SoundFile, path: Path) -> None:
    if not limits.LOWEST_RATE <= sound.samplerate <= limits.HIGHEST_RATE:
        cause = f"is sampled at {sound.samplerate} Hz, outside {limits.LOWEST_RATE} to {limits.HIGHEST_RATE}"
        raise DataError(path, cause, _AGAIN)
    if sound.frames == _UNKNOWN_FRAMES:
        raise DataError(path, "is cut off, or does not state its length", _AGAIN)
    if sound.frames > limits.RECORDING_S * sound.samplerate:
        raise DataError(path, f"is longer than the limit of {limits.RECORDING_S} s", "Cut it into parts")
    if not sound.frames:
        raise DataError(path, "holds no samples", _AGAIN)


@contextmanager
def _without_standard_error() -> Iterator[None]:
    """libmpg123 writes its remarks on a file's tags and frames straight to the descriptor."""
    kept = os.dup(_STANDARD_ERROR)
    sink = os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(sink, _STANDARD_ERROR)
        yield
    finally:
        os.dup2(kept, _STANDARD_ERROR)
        os.close(kept)
        os.close(sink)


@contextmanager
def _opened(path: Path) -> Iterator[soundfile.SoundFile]:
    found = survey(path)
    if found.is_cut_off:
        raise cut_off(path)
    if found.is_joined:
        fix = "Use the separate files, or join them in an audio editor"
        raise DataError(path, "is several files, joined end to end with their headers", fix)
    may_be_mp3 = not head_of(path).startswith(SIGNATURES)
    with _without_standard_error() if may_be_mp3 else nullcontext(), path.open("rb") as file:
        source = io.BufferedReader(PiecedFile(file, found.mended)) if found.mended else file.fileno()
        with soundfile.SoundFile(source, closefd=False) as sound:
            yield sound


def is_beyond_libsndfile(path: Path) -> bool:
    """Whether it lacks the codec, or cannot find the length. A file that is cut off raises DataError."""
    try:
        with _opened(path) as sound:
            return bool(sound.frames == _UNKNOWN_FRAMES)
    except soundfile.SoundFileError:
        return True


@contextmanager
def _checked(path: Path) -> Iterator[soundfile.SoundFile]:
    """Open, and with a sound header."""
    try:
        with _opened(path) as sound:
            _check(sound, path)
            yield sound
    except soundfile.SoundFileError:
        if head_of(path)[4:] == b"ftyp":
            raise DataError(
                path, "is M4A or MP4, which cannot be read", "Convert it to WAV or FLAC"
            ) from None
        raise DataError(path, "is empty, damaged or not audio", _AGAIN) from None
    except OSError as error:
        raise DataError(path, f"cannot be read ({error.strerror})", "Check the path") from None


def duration_s(path: Path) -> float:
    """The length, without decoding the file."""
    with _checked(path) as sound:
        if sound.format == "FLAC" and not _has_last_sample(sound):
            raise cut_off(path)
        return float(sound.frames / sound.samplerate)


def read_channels(path: Path, span_s: tuple[float, float] | None = None) -> tuple[np.ndarray, int]:
    """(samples, channels), and their rate."""
    with _checked(path) as sound:
        try:
            own_rate = sound.samplerate
            first = 0
            last = sound.frames
            if span_s:
                first, last = (min(max(0, round(time_s * own_rate)), sound.frames) for time_s in span_s)
                sound.seek(first)
            if sound.frames > min(last - first, _FEW_FRAMES):
                duration_s(path)  # a short file that is read whole shows by itself whether it is cut off
            if 8 * (last - first) * sound.channels > limits.BINARY_FILE_BYTES:
                raise DataError(path, "is too large to read at once", "Cut it up, or export it as mono")
            channels = sound.read(last - first, always_2d=True)
        except (soundfile.SoundFileError, ValueError):
            duration_s(path)  # which knows if it is the end that is missing
            raise DataError(path, "is cut off or damaged", _AGAIN) from None
        if len(channels) < last - first:
            duration_s(path)
    if not len(channels) or not np.isfinite(channels).all():
        raise DataError(path, "holds samples that are not numbers", _AGAIN)
    if (peak := max(channels.max(), -channels.min())) > LOUDEST_FLOAT:
        channels /= max(FULL_SCALE, peak)  # SPTK and scipy scripts leave floats on the 16-bit scale
    return channels, own_rate


def read_audio(
    path: Path,
    rate: int | None = None,
    span_s: tuple[float, float] | None = None,
    channel: int | None = None,
) -> tuple[np.ndarray, int]:
    """Mono float64 samples with full scale at 1, resampled if `rate` is given, and their rate.

    With `span_s`, a start and an end, only that stretch is decoded. An end past the file's is the file's.
    With no `channel`, the first is taken unless it is all but silent: ARCTIC's second is a laryngograph,
    and a mean of two microphones would comb-filter.
    """
    channels, own_rate = read_channels(path, span_s)
    if channel is None and channels.shape[1] > 1:
        levels = channels.std(axis=0)
        channel = int(np.argmax(levels >= 0.1 * levels.max()))
    samples = np.ascontiguousarray(channels[:, channel or 0])
    if rate is None or rate == own_rate:
        return samples, own_rate
    import soxr

    return soxr.resample(samples, own_rate, rate), rate


def to_int16(samples: np.ndarray) -> np.ndarray:
    return np.clip(np.rint(samples * FULL_SCALE), -32768, 32767).astype("<i2")


def wav_bytes(samples: np.ndarray, rate: int) -> bytes:
    buffer = io.BytesIO()
    soundfile.write(buffer, to_int16(samples), rate, format="WAV", subtype="PCM_16")
    return buffer.getvalue()


def write_audio(path: Path, samples: np.ndarray, rate: int) -> None:
    write_bytes(path, wav_bytes(samples, rate))


def write_flac(path: Path, samples: np.ndarray, rate: int) -> None:
    """Of 24 bits, and turned down if it would clip."""
    buffer = io.BytesIO()
    soundfile.write(buffer, samples / max(np.abs(samples).max(), 1), rate, "PCM_24", format="FLAC")
    write_bytes(path, buffer.getvalue())


def write_copy(path: Path, samples: np.ndarray, rate: int) -> None:
    """A WAV of a recording, in floats if 16 bits would clip it."""
    if np.abs(samples).max(initial=0) <= 1:
        write_audio(path, samples, rate)
        return
    from scipy.io import wavfile  # libsndfile would write the time of day into the header

    buffer = io.BytesIO()
    wavfile.write(buffer, rate, samples.astype(np.float32))
    write_bytes(path, buffer.getvalue())
