"""Two acoustic models as one. They speak the same states, and their durations and tracks are interpolated.

The parameters are mixed and not the models, so the two may be trees or networks, with different trees.
"""

import numpy as np

from hts_cli.dsp.interpolation import interpolated
from hts_cli.formats.parameters import is_voiced
from hts_cli.settings import Synthesis
from hts_cli.streams import STREAMS
from hts_cli.synthesis.acoustic import AcousticModel, Tracks

# The synthesis settings that are not mixed, as models differ in how much variance they lack.
OWN_TO_EACH_MODEL = ("gv", "gv_weight", "f0_gv_weight")


def mixed(first: np.ndarray, second: np.ndarray, share: float) -> np.ndarray:
    """`share` of the way to `second`. A mel-cepstrum of another order is cut or padded to the first's."""
    width = first.shape[-1]
    padded = np.zeros(first.shape)
    padded[..., : min(width, second.shape[-1])] = second[..., :width]
    return np.asarray(first + share * (padded - first))


def _mixed_tracks(main: Tracks, other: Tracks, share: float) -> Tracks:
    """The main model says which frames are voiced, and gives any stream that the other lacks."""
    tracks = dict(main)
    for name in main.keys() & other.keys():
        if STREAMS[name].carries_voicing:
            voiced = is_voiced(main[name])
            others_voiced = is_voiced(other[name][:, 0])
            if others_voiced.any():
                unbroken = interpolated(other[name], others_voiced, 0.0)
                tracks[name] = np.where(voiced, mixed(main[name], unbroken, share), main[name])
        elif main[name].shape == other[name].shape or STREAMS[name].has_gv:
            tracks[name] = mixed(main[name], other[name], share)
    return tracks


class MixedModel:
    def __init__(
        self, main: AcousticModel, other: AcousticModel, others_options: Synthesis, share: float
    ) -> None:
        self._main = main
        self._other = other
        self._others_options = others_options
        self._share = share
        self._unmixed: tuple[Tracks, Tracks] = ({}, {})

    def state_durations(self) -> tuple[np.ndarray, np.ndarray]:
        mean, variance = self._main.state_durations()
        others_mean, others_variance = self._other.state_durations()
        return mixed(mean, others_mean, self._share), mixed(variance, others_variance, self._share)

    def voiced_states(self, frames: np.ndarray) -> np.ndarray:
        return self._main.voiced_states(frames)

    def tracks(self, frames: np.ndarray, voiced: np.ndarray) -> Tracks:
        self._unmixed = self._main.tracks(frames, voiced), self._other.tracks(frames, voiced)
        return _mixed_tracks(*self._unmixed, self._share)

    def with_natural_variance(self, tracks: Tracks, frames: np.ndarray, options: Synthesis) -> Tracks:
        """Each model restores the variance of its own tracks, which are then mixed again."""
        return _mixed_tracks(
            self._main.with_natural_variance(self._unmixed[0], frames, options),
            self._other.with_natural_variance(self._unmixed[1], frames, self._others_options),
            self._share,
        )
