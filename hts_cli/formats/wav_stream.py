"""A WAV file written piece by piece, for speech of any length."""

import shutil
import wave
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile

import numpy as np

from hts_cli.errors import DataError
from hts_cli.formats.audio import to_int16
from hts_cli.formats.files import partial_name

_MOST_SAMPLES = 2**31 - 64


@contextmanager
def audio_writer(path: Path, rate: int) -> Iterator[Callable[[np.ndarray], None]]:
    """The file appears, whole, when the block ends. `path` may be a pipe, such as /dev/stdout."""
    is_pipe = path.exists() and not path.is_file()
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = partial_name(path if is_pipe else path.resolve())
    try:
        with TemporaryFile() if is_pipe else partial.open("w+b") as file:
            with wave.open(file, "wb") as sound:
                sound.setparams((1, 2, rate, 0, "NONE", ""))

                def write(samples: np.ndarray) -> None:
                    if sound.getnframes() + len(samples) > _MOST_SAMPLES:
                        raise DataError(
                            path, "would pass the 4 GB that a WAV file holds", "Speak the text in parts"
                        )
                    sound.writeframes(to_int16(samples).tobytes())

                yield write
            if is_pipe:
                file.seek(0)
                with path.open("wb") as pipe:
                    shutil.copyfileobj(file, pipe)
        if not is_pipe:
            partial.replace(path.resolve())
    finally:
        partial.unlink(missing_ok=True)
