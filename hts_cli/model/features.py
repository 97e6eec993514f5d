"""Which streams a voice has, and their observations read from feature files."""

import zlib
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
    """A folder of `<id>.<stream>` files, read afresh on each pass so that memory does not grow with it."""

    folder: str
    fill: str = "best"

    def static(self, utterance: str, name: str) -> np.ndarray:
        return read_parameters(Path(f"{self.folder}/{utterance}.{name}")).values

    def observations(self, utterance: str, streams: tuple[Stream, ...], frames: int) -> list[Observations]:
        """The first `frames` frames of each stream."""
        log_f0 = self.static(utterance, "lf0")[:frames]
        voiced = is_voiced(log_f0[:, 0])
        result = []
        for stream in streams:
            static = log_f0 if stream.name == "lf0" else self.static(utterance, stream.name)[:frames]
            if static.shape != (frames, stream.columns // len(WINDOWS)):
                where = f"{self.folder}/{utterance}.{stream.name}"
                raise DataError(where, "does not have the size of its label", "Delete it and run make again")
            if stream.distribution == "gtd":
                candidates_hz = self.static(utterance, "f0c")[:frames]
                static = filled(static, candidates_hz, self.fill, zlib.crc32(utterance.encode()))
            elif stream.name != "mgc" and stream.distribution != "msd":
                # An excitation stream's unvoiced zeros would drag it down at every voicing edge.
                static = interpolated(static, voiced, _WHEN_NEVER_VOICED[stream.name])
            result.append(observe(stream, static, voiced))
        return result
