"""An utterance's training frames, read from its feature files."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hts_cli.dsp.interpolation import interpolated
from hts_cli.dsp.lsp import as_mel_cepstrum
from hts_cli.errors import DataError
from hts_cli.formats.parameters import is_voiced, read_parameters
from hts_cli.hmm import gtd
from hts_cli.hmm.distributions import Stream
from hts_cli.streams import F0C, LF0, MGC, STREAMS


def through_unvoiced(name: str, track: np.ndarray, voiced: np.ndarray) -> np.ndarray:
    """With a line drawn through the unvoiced frames, if the stream has no values of its own there.

    MSD never reads them. An excitation's zeros would drag it down at every voicing edge.
    """
    spec = STREAMS[name]
    return track if spec.unvoiced is None else interpolated(track, voiced, spec.never_voiced)


@dataclass(frozen=True)
class FeatureFiles:
    """A folder of `<id>.<stream>` files."""

    folder: str

    def _path(self, utterance: str, name: str) -> Path:
        return Path(self.folder, f"{utterance}.{name}")

    def static(self, utterance: str, name: str) -> np.ndarray:
        return read_parameters(self._path(utterance, name)).values

    def mel_cepstrum(self, utterance: str, gamma: int) -> np.ndarray:
        return as_mel_cepstrum(self.static(utterance, MGC), gamma)

    def tracks(
        self, utterance: str, widths: Mapping[str, int], first: int, count: int
    ) -> tuple[dict[str, np.ndarray], np.ndarray]:
        """`count` frames of each stream from frame `first`, and which of them are voiced."""
        tracks = {}
        for name, width in widths.items():
            tracks[name] = self.static(utterance, name)[first : first + count]
            if tracks[name].shape != (count, width) or not np.isfinite(tracks[name]).all():
                cause = "is damaged, or shorter than its labels"
                raise DataError(self._path(utterance, name), cause, "Delete it and build again")
        return tracks, is_voiced(tracks[LF0][:, 0])

    def frames(self, utterance: str, count: int, streams: Sequence[Stream], fill: str) -> np.ndarray:
        """The first `count` frames as `observe` takes them, with a value in every column of every frame."""
        widths = {stream.name: stream.width for stream in streams}
        tracks, voiced = self.tracks(utterance, widths, 0, count)
        columns = [voiced[:, None]]
        for stream in streams:
            track = tracks[stream.name]
            if stream.has_tied_gaussian:
                candidates_hz = self.static(utterance, F0C)[:count]
                columns.append(gtd.fill_unvoiced(track, candidates_hz, fill, zlib.crc32(utterance.encode())))
            else:
                columns.append(through_unvoiced(stream.name, track, voiced))
        return np.hstack(columns, dtype=np.float32)
