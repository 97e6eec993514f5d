"""Recordings in, at any rate and depth; 16-bit WAV out."""

import io
import struct
from pathlib import Path

import numpy as np
import soundfile

from hts_cli import limits
from hts_cli.errors import DataError
from hts_cli.formats.files import write_bytes

FULL_SCALE = 32768.0
_AGAIN = "Copy or export the recording again, as WAV or FLAC"


def _check_not_cut_off(path: Path) -> None:
    """libsndfile reads a cut-off WAV without complaint, which would pair half a recording with all its text."""
    with path.open("rb") as file:
        head = file.read(12)
    if head[:4] == b"RIFF":
        promised = struct.unpack("<I", head[4:8])[0]
        unknown_length = promised >= 0x7FFF0000  # written to a pipe
        if not unknown_length and promised > path.stat().st_size + 64:
            raise DataError(path, "is cut off", _AGAIN)


def duration_s(path: Path) -> float:
    """The length from the header alone, which is checked on the way."""
    try:
        with path.open("rb") as file, soundfile.SoundFile(file.fileno(), closefd=False) as sound:
            seconds = sound.frames / sound.samplerate
    except OSError as error:
        raise DataError(path, f"cannot be read ({error.strerror})", "Check the path") from None
    except soundfile.SoundFileError:
        raise DataError(path, "is empty, damaged or not audio", _AGAIN) from None
    _check_not_cut_off(path)
    if seconds == 0:
        raise DataError(path, "holds no samples", _AGAIN)
    if seconds > limits.UTTERANCE_S:
        raise DataError(path, f"is longer than the limit of {limits.UTTERANCE_S} s", "Cut it into sentences")
    return float(seconds)


def read_audio(path: Path, rate: int | None = None) -> tuple[np.ndarray, int]:
    """Mono float64 samples within -1..1, resampled if `rate` is given, and their rate.

    Of several channels the first is taken unless it is all but silent: ARCTIC's second is a laryngograph,
    and a mean of two microphones would comb-filter.
    """
    duration_s(path)
    try:
        with path.open("rb") as file:
            channels, own_rate = soundfile.read(file.fileno(), always_2d=True, closefd=False)
    except (soundfile.SoundFileError, ValueError):
        raise DataError(path, "is cut off or damaged", _AGAIN) from None
    if not len(channels) or not np.isfinite(channels).all():
        raise DataError(path, "holds samples that are not numbers", _AGAIN)
    levels = channels.std(axis=0)
    samples = np.ascontiguousarray(channels[:, np.argmax(levels >= 0.1 * levels.max())])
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
