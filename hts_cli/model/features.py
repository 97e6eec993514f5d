"""Which streams a voice has, and their observations read from feature files."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hts_cli.errors import DataError
from hts_cli.formats.parameters import is_voiced, read_parameters
from hts_cli.model.observations import Observations, filled, interpolated, observe
from hts_cli.model.streams import WINDOWS, Stream
from hts_cli.settings import Settings

DURATION = "dur"
TITLES = {"mgc": "spectrum", "lf0": "f0", "mvf": "excitation", "bap": "excitation", DURATION: "duration"}
EXCITATION_STREAMS = {"two-band": ("mvf", 1), "mixed": ("bap", 5)}
_WHEN_NEVER_VOICED = {"lf0": float(np.log(150)), "mvf": 4000.0, "bap": -6.0}


def streams_of(settings: Settings) -> tuple[Stream, ...]:
    streams = [
        Stream("mgc", len(WINDOWS) * (settings.spectrum.order + 1)),
        Stream("lf0", len(WINDOWS), settings.f0.model),
    ]
    if settings.excitation.model in EXCITATION_STREAMS:
        name, width = EXCITATION_STREAMS[settings.excitation.model]
        streams.append(Stream(name, len(WINDOWS) * width, aligns=False))
    return (*streams, Stream(DURATION, settings.states_in_force))


@dataclass(frozen=True)
class FeatureFiles:
    """A folder of `<id>.<stream>` files."""

    folder: str

    def static(self, utterance: str, name: str) -> np.ndarray:
        return read_parameters(Path(f"{self.folder}/{utterance}.{name}")).values

    def frames(self, utterance: str, count: int, streams: Sequence[Stream], fill: str) -> np.ndarray:
        """The first `count` frames as `observe` takes them, with a value in every column of every frame."""
        log_f0 = self.static(utterance, "lf0")[:count]
        voiced = is_voiced(log_f0[:, 0])
        columns = [voiced[:, None]]
        for stream in streams:
            static = log_f0 if stream.name == "lf0" else self.static(utterance, stream.name)[:count]
            if static.shape != (count, stream.columns // len(WINDOWS)) or not np.isfinite(static).all():
                where = f"{self.folder}/{utterance}.{stream.name}"
                raise DataError(
                    where, "is damaged, or shorter than its labels", "Delete it and run make again"
                )
            if stream.distribution == "gtd":
                static = filled(
                    static, self.static(utterance, "f0c")[:count], fill, zlib.crc32(utterance.encode())
                )
            elif stream.name != "mgc":
                # MSD never reads these values. An excitation's zeros would drag it down at every voicing edge.
                static = interpolated(static, voiced, _WHEN_NEVER_VOICED[stream.name])
            columns.append(static)
        return np.hstack(columns, dtype=np.float32)


@dataclass(frozen=True)
class FrameFile:
    """All training frames end to end, read a batch at a time so that memory does not grow with the corpus."""

    path: str

    def observations(self, streams: Sequence[Stream], edges: np.ndarray) -> list[Observations]:
        width = 1 + sum(stream.columns for stream in streams) // len(WINDOWS)
        count = int(edges[-1] - edges[0]) * width
        frames = np.fromfile(self.path, "<f4", count, offset=4 * width * int(edges[0]))
        if len(frames) < count:
            raise DataError(self.path, "is cut off", "Delete it and run make again")
        return observe(streams, frames.reshape(-1, width), edges - edges[0])
