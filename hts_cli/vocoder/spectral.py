"""The spectral vocoder: pulses and noise, filtered in the frequency domain and overlapped.

Speech is cut into grains. A voiced grain is one pitch period: a pulse, and the noise until the next pulse. An
unvoiced grain is a frame of noise. Each rings out through the minimum-phase response of the mel-cepstrum at its
middle. So, unlike in the MLSA filter, no response changes while it rings, and no spectrum is too sharp.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from hts_cli.dsp.warping import warped
from hts_cli.grid import Grid
from hts_cli.vocoder.learned import CONTEXT, GrainNetwork, bumps_for

Pair = tuple[np.ndarray, np.ndarray]
# From frame positions and frequencies in Hz to the (positions, frequencies) gains of the pulses and of the noise.
Mixer = Callable[[np.ndarray, np.ndarray], Pair]

RESPONSE_S = 0.024  # a formant 60 Hz wide has fallen by 40 dB within it
LEAD_PERIODS = 1.7  # a pulse begins this long before its time
_SHORTEST_LEAD_S = 0.002  # the mixing filters and a delay of part of a sample ring both ways
WIDEST_PULSE_S = 0.012  # a longer period has this one's pulse
LONGEST_GRAIN_S = 0.010  # a longer period's noise is split, so that it has room to ring out
LOWEST_F0_HZ = 20.0
_GLOTTAL_FORMANT = 0.75  # in multiples of F0, unless a voice has its own
_BRIEF_GLOTTAL_FORMANT = 1.5  # from which on the opening is over within the lead
_EDGE_S = 0.0005
_GLOTTAL_Q = 0.7
_PULSE_FADE = 0.06  # the share of the band, below Nyquist, in which pulses fade out
_UNIFORM_WIDTH = math.sqrt(12)  # of a uniform distribution with unit variance
_BLOCK_GRAINS = 128  # few enough to stay in the processor's cache


@dataclass(frozen=True)
class Grains:
    times: np.ndarray  # in samples, rising, with the end of the speech last
    periods: np.ndarray  # in samples; 0 for a grain with no pulse
    voiced: np.ndarray


def _pulse_times(cycles: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """In one voiced stretch, which opens with a pulse. `cycles` is each frame's F0 in cycles a sample."""
    phase = np.concatenate([[0], np.cumsum(cycles * np.diff(edges))])
    return np.asarray(np.interp(np.arange(phase[-1] - 1e-6), phase, edges))


def place_grains(f0_hz: np.ndarray, grid: Grid) -> Grains:
    """Frame n governs the samples nearest to n x shift."""
    frames = len(f0_hz)
    voiced = f0_hz > 0
    edges = np.maximum(np.arange(frames + 1) * grid.shift - grid.shift // 2, 0)
    edges[-1] = frames * grid.shift
    cycles = np.clip(f0_hz, LOWEST_F0_HZ, grid.rate / 4) / grid.rate
    stretches = np.flatnonzero(np.diff(voiced, prepend=False, append=False)).reshape(-1, 2)
    pulses = np.concatenate([[], *(_pulse_times(cycles[a:b], edges[a : b + 1]) for a, b in stretches)])
    times = np.sort(np.concatenate([pulses, edges[:-1][~voiced], edges[-1:]]))
    gaps = np.diff(times)
    parts = np.ceil(gaps / max(LONGEST_GRAIN_S * grid.rate, 1)).astype(int)
    first_parts = np.cumsum(parts) - parts
    times = np.interp(np.arange(parts.sum() + 1), [*first_parts, parts.sum()], times)
    frame = np.searchsorted(edges, times[:-1], side="right") - 1
    has_pulse = np.zeros(len(frame), bool)
    has_pulse[first_parts] = voiced[frame[first_parts]]
    return Grains(times, np.where(has_pulse, 1 / cycles[frame], 0), voiced[frame])


def between_frames(track: np.ndarray, positions: np.ndarray) -> np.ndarray:
    """The track's rows at fractional frame numbers, by linear interpolation."""
    before = np.minimum(positions.astype(int), len(track) - 1)
    after = np.minimum(before + 1, len(track) - 1)
    weight = (positions - before)[:, None].astype(track.dtype)
    return np.asarray(track[before] + weight * (track[after] - track[before]))


@cache
def cepstrum_bases(width: int, alpha: float, size: int) -> tuple[np.ndarray, np.ndarray]:
    """From a mel-cepstrum to its log amplitude; and from it and a delay in samples to its phase."""
    omega = 2 * np.pi * np.fft.rfftfreq(size)
    phases = np.outer(np.arange(width), warped(omega, alpha))
    return np.cos(phases).astype(np.float32), -np.vstack([np.sin(phases), omega]).astype(np.float32)


@cache
def pulse_spectra(longest_period: int, size: int, glottal_formant: float | None) -> np.ndarray:
    """Row n is the pulse for a period of n samples. Its harmonics are flat, so the envelope alone sets them.

    A triangle two periods wide takes away its mean, which would thump at each voicing edge. An all-pass filter
    gives it the phase of the glottis's opening, which comes before the pulse. It has nothing at Nyquist, where a
    delay of part of a sample cannot be represented.
    """
    cycles = np.fft.rfftfreq(size)
    harmonic = np.outer(np.arange(longest_period + 1), cycles)
    s = 1j * harmonic / (glottal_formant or _GLOTTAL_FORMANT)
    opening = (1 + s / _GLOTTAL_Q + s * s) / (1 - s / _GLOTTAL_Q + s * s)
    fade = np.sin(np.pi / 2 * np.minimum((1 - 2 * cycles) / _PULSE_FADE, 1)) ** 2
    return np.asarray((1 - np.sinc(harmonic) ** 2) * opening * fade, np.complex64)


def _noise_spectra(lengths: np.ndarray, size: int, random: np.random.Generator) -> np.ndarray:
    """White noise of unit power, cut into pieces of these lengths. It is uniform, which is quick to draw."""
    pieces = np.zeros((len(lengths), size), np.float32)
    used = np.arange(lengths.max()) < lengths[:, None]
    pieces[:, : lengths.max()][used] = (random.random(lengths.sum(), np.float32) - 0.5) * (
        _UNIFORM_WIDTH * size
    )
    # This norm divides by the size again. With none, numpy works in double precision, at half the speed.
    return np.fft.rfft(pieces, norm="forward")


def _polar(amplitude: np.ndarray, phase: np.ndarray) -> np.ndarray:
    """Many times faster than the exponential of a complex number."""
    values = np.empty(phase.shape, np.complex64)
    np.multiply(amplitude, np.cos(phase), out=values.real)
    np.multiply(amplitude, np.sin(phase), out=values.imag)
    return values


def _responses(
    mel_cepstrum: np.ndarray, delays: np.ndarray, alpha: float, size: int, corrections: Pair | None
) -> np.ndarray:
    """exp(sum of c(m) z~^-m), which has minimum phase, delayed by so many samples."""
    to_log_amplitude, to_phase = cepstrum_bases(mel_cepstrum.shape[1], alpha, size)
    phase = np.column_stack([mel_cepstrum, delays.astype(np.float32)]) @ to_phase
    log_amplitude = mel_cepstrum @ to_log_amplitude
    if corrections:
        log_amplitude += corrections[0]
        phase += corrections[1]
    return _polar(np.exp(log_amplitude), phase)


def rings_past_edges(glottal_formant: float | None, is_learned: bool) -> bool:
    """A slow opening does, and so do the learned corrections."""
    return is_learned or (glottal_formant or _GLOTTAL_FORMANT) < _BRIEF_GLOTTAL_FORMANT


@cache
def faded_edges(size: int, rate: int) -> np.ndarray:
    """For a grain that rings past its edges. Steps there would fill the weak bands of its spectrum."""
    from_edge = np.minimum(np.arange(size), np.arange(size)[::-1]) + 0.5
    return np.asarray(np.sin(np.pi / 2 * np.minimum(from_edge / (_EDGE_S * rate), 1)) ** 2, np.float32)


def _overlap(samples: np.ndarray, grains: np.ndarray, starts: np.ndarray) -> None:
    for start, grain in zip(starts.tolist(), grains, strict=True):
        target = samples[start : start + len(grain)]
        target += grain


def _lead_and_size(grains: Grains, rate: int) -> tuple[int, int]:
    """The samples in a grain before its time, and in all. A multiple of 128 is quick to transform."""
    widest = min(grains.periods.max(), WIDEST_PULSE_S * rate)
    lead = round(max(LEAD_PERIODS * widest, _SHORTEST_LEAD_S * rate))
    return lead, 128 * math.ceil((lead + RESPONSE_S * rate) / 128)


class SpectralVocoder:
    """Of one utterance. It keeps its place, so the tracks may be given again as they grow."""

    def __init__(self, grid: Grid, alpha: float, glottal_formant: float | None, seed: int = 0) -> None:
        self._grid = grid
        self._alpha = alpha
        self._glottal_formant = glottal_formant
        self._random = np.random.default_rng(seed)
        self._network = GrainNetwork()
        self._done = 0  # grains
        self._ringing = np.zeros(0, np.float32)
        self._delay = 0  # in samples, of the whole signal: no less than the lead of any grain

    def blocks(
        self,
        mel_cepstrum: np.ndarray,
        f0_hz: np.ndarray,
        mixer: Mixer,
        is_whole: bool = True,
        learned_inputs: np.ndarray | None = None,
    ) -> Iterator[np.ndarray]:
        """The samples that have not been given yet, on the mel-cepstrum's own scale, about half a second at a time.

        Whole tracks make frames x shift samples in all. Others stop short of the grains that depend on later frames.
        With `learned_inputs`, the network of `learned.py` corrects the filters.
        """
        grid = self._grid
        grains = place_grains(f0_hz, grid)
        lead, size = _lead_and_size(grains, grid.rate)
        widest = round(WIDEST_PULSE_S * grid.rate)
        shapes = pulse_spectra(widest, size, self._glottal_formant)
        frequencies_hz = np.fft.rfftfreq(size, 1 / grid.rate).astype(np.float32)
        mel_cepstrum = np.asarray(mel_cepstrum, np.float32)
        starts = grains.times.astype(int)
        settled = grains.times[-1] - grid.rate / LOWEST_F0_HZ - (2 + CONTEXT) * grid.shift
        count = len(grains.periods) if is_whole else int(np.searchsorted(grains.times, settled))
        delay = self._delay = self._delay or (lead if is_whole else math.ceil(LEAD_PERIODS * (widest + 1)))
        for first in range(self._done, count, _BLOCK_GRAINS):
            last = self._done = min(first + _BLOCK_GRAINS, count)
            times = grains.times[first:last]
            voiced = grains.voiced[first:last]
            lengths = np.diff(starts[first : last + 1])
            middles = (times + lengths / 2) / grid.shift

            spectra = _noise_spectra(lengths, size, self._random)
            pulse_gain, noise_gain = mixer(times[voiced] / grid.shift, frequencies_hz)
            periods = grains.periods[first:last][voiced]
            whole_periods = np.minimum(np.rint(periods).astype(int), widest)
            pulses = shapes[whole_periods]
            pulses *= np.sqrt(periods, dtype=np.float32)[:, None] * pulse_gain  # for unit power
            corrections = None
            if learned_inputs is not None:
                bumps = bumps_for(grid.rate, size, widest)
                heights = self._network.heights(learned_inputs, middles)
                corrections = bumps.of_grains(heights)
                heights = {name: each[voiced] for name, each in heights.items()}
                log_amplitude, phase = bumps.of_pulses(heights, whole_periods)
                pulses *= _polar(np.exp(log_amplitude), phase)
                noise_gain = noise_gain + bumps.of_noise(heights)
            spectra[voiced] = pulses + noise_gain * spectra[voiced]
            spectra *= _responses(
                between_frames(mel_cepstrum, middles), lead + times % 1, self._alpha, size, corrections
            )

            length = starts[last] - starts[first]
            samples = np.zeros(length + max(size + delay - lead, len(self._ringing)), np.float32)
            samples[: len(self._ringing)] = self._ringing
            waves = np.fft.irfft(spectra)
            if rings_past_edges(self._glottal_formant, learned_inputs is not None):
                waves *= faded_edges(size, grid.rate)
            _overlap(samples, waves, starts[first:last] - starts[first] + delay - lead)
            self._ringing = samples[length:]
            yield samples[
                max(delay - starts[first], 0) : length + (delay if last == len(grains.periods) else 0)
            ]
