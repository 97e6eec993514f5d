"""Labels to parameter tracks."""

from dataclasses import dataclass

import numpy as np

from hts_cli import limits
from hts_cli.errors import DataError
from hts_cli.formats.labels import Labels, state_names, timed
from hts_cli.formats.parameters import UNVOICED
from hts_cli.model.voice import Part, Voice, gv_name
from hts_cli.model.voicing import revised
from hts_cli.settings import Synthesis
from hts_cli.synthesis.durations import free_durations, label_durations
from hts_cli.synthesis.mlpg import mlpg
from hts_cli.text.spans import voicing_spans

# One word has less variance than a sentence, and should keep less. So the gain in variance is limited: to a
# little more than the training sentences needed or, where a .htsvoice does not say, to a fixed amount.
_BEYOND_USUAL_GAIN, _LARGEST_GV_GAIN = 1.3, 9.0


@dataclass(frozen=True)
class Generated:
    names: tuple[str, ...]
    frames: np.ndarray  # (labels, states)
    tracks: dict[str, np.ndarray]  # (frames, width) for each stream, as in the feature files

    def labels(self, shift_s: float) -> Labels:
        times_s, states = [0, *(np.cumsum(self.frames) * shift_s).tolist()], self.frames.shape[1]
        return Labels(
            self.names, timed(self.names, times_s[::states]), timed(state_names(self.names, states), times_s)
        )


def gv_strength(stream: str, options: Synthesis) -> float:
    """How much of the way, on a log scale, each dimension's variance is taken to the natural one."""
    return (options.f0_gv_weight if stream == "lf0" else options.gv_weight) * options.gv


def _with_global_variance(
    track: np.ndarray, counted: np.ndarray, gv: Part, leaf: int, strength: float
) -> np.ndarray:
    if counted.sum() < 2 or not strength:
        return track
    speech = track[counted]
    largest = _LARGEST_GV_GAIN if gv.generated_share is None else _BEYOND_USUAL_GAIN / gv.generated_share
    scale = np.minimum(np.abs(gv.mean[leaf]) / (speech.var(axis=0) + 1e-12), largest) ** (strength / 2)
    return np.where(counted[:, None], track + (scale - 1) * (track - speech.mean(axis=0)), track)


def _durations(
    voice: Voice, rows: np.ndarray, labels: Labels, options: Synthesis, keep_times: bool
) -> np.ndarray:
    mean = voice.parts["dur"].mean[rows].astype(np.float64)
    variance = np.maximum(voice.parts["dur"].variance[rows].astype(np.float64), 1e-10)
    segments = labels.segments if keep_times else None
    if keep_times and not segments:
        raise DataError("labels", "have no times", "Give timed labels, or leave out --durations label")
    seconds = segments[-1].end_s if segments else np.abs(mean).sum() * voice.grid.shift_s / options.rate
    if seconds > limits.SYNTHESIS_S:
        raise DataError("labels", f"would last over {limits.SYNTHESIS_S} s", "Split them into sentences")
    if not segments:
        return free_durations(mean, variance, options.rate)
    if labels.states and len(labels.states) == mean.size:
        segments = labels.states
    ends = [round(segment.end_s / voice.grid.shift_s, 6) for segment in segments]
    shape = (len(ends), -1)
    return label_durations(mean.reshape(shape), variance.reshape(shape), ends).reshape(mean.shape)


def _carried_by_neighbours(
    mean: np.ndarray, variance: np.ndarray, forced: np.ndarray, voiced: np.ndarray
) -> None:
    """A state made voiced by the GMM may have no F0 worth the name, so it only asks for a smooth line."""
    trained = voiced & ~forced
    if forced.any() and trained.any():
        mean[forced], variance[forced] = 0, np.median(variance[trained], axis=0)
        mean[forced, 0], variance[forced, 0] = np.median(mean[trained, 0]), 10.0


def generate(voice: Voice, labels: Labels, options: Synthesis, keep_times: bool = False) -> Generated:
    """With `keep_times`, units last as long as their labels say."""
    leaves, gv_off = voice.leaves(labels.names)
    frames = _durations(voice, leaves["dur"][:, 0], labels, options, keep_times)
    counted = ~gv_off.repeat(frames.sum(axis=1))
    tracks = {}
    for name, windows in voice.windows.items():
        part, rows = voice.parts[name], leaves[name].ravel()
        mean, variance = part.mean[rows], part.variance[rows]
        present = np.ones(len(rows), bool) if part.voiced_weight is None else part.voiced_weight[rows] > 0.5
        if name == "lf0" and options.uv_gmm and voice.gmms:
            spans = voicing_spans(labels.names, voice.settings.unit_in_force)
            by_trees = present.reshape(frames.shape)
            decided = revised(by_trees, frames, spans, voice.gmms, options.uv_overlaps).ravel()
            _carried_by_neighbours(mean, variance, decided & ~present, decided)
            present = decided
        here = present.repeat(frames.ravel())
        track = mlpg(mean, variance, frames.ravel(), windows, present)
        if gv_name(name) in voice.parts:
            gv, leaf = voice.parts[gv_name(name)], leaves[gv_name(name)][0, 0]
            track = _with_global_variance(track, counted[here], gv, leaf, gv_strength(name, options))
        tracks[name] = np.full((len(here), track.shape[1]), UNVOICED if name == "lf0" else 0.0)
        tracks[name][here] = track + (name == "lf0") * options.pitch_shift * np.log(2) / 12
    for name in tracks.keys() & {"mvf", "bap"}:
        tracks[name][tracks["lf0"][:, 0] == UNVOICED] = 0
    return Generated(labels.names, frames, tracks)
