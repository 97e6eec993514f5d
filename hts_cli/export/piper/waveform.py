"""The graph's last part: the spectral vocoder of `vocoder/spectral.py`, on a fixed grid.

Each pulse has its own envelope and delay, as it does there. But a frame's pulses and noise are summed as spectra, so
that every grain starts on a frame. The Fourier transforms are matrices, which a runtime works out once, as it loads.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

import numpy as np

from hts_cli.export.piper.tracing import Graph
from hts_cli.formats.audio import FULL_SCALE
from hts_cli.network.fixed_input import counts_in_spans
from hts_cli.network.layers import VOICING, Array
from hts_cli.network.trained import StreamScale
from hts_cli.streams import BAP, LF0, MGC, MVF, STREAMS
from hts_cli.vocoder import learned, spectral
from hts_cli.vocoder.bands import aperiodicity_noise_share
from hts_cli.vocoder.limiter import PEAK
from hts_cli.vocoder.waveform import excitation_mixer
from hts_cli.voice.record import Voice

_MVF_STEP_HZ = 100
_LOW_DEVIATIONS = 2.5  # of log F0 under its mean. A longer period has that one's pulse
_QUESTION_HEADROOM = 1.5  # times the highest F0 of training
_SILENT_DB = -200.0


def _table(graph: Graph, values: np.ndarray) -> Array:
    return graph.constant(values.astype(np.float16).astype(np.float32))


def _gains(voice: Voice, tracks: Mapping[str, Array], at_hz: np.ndarray) -> tuple[Array, Array]:
    """(frames, bins) for the pulses and for the noise, if the frame is voiced."""
    if BAP in tracks:
        bands_db = _SILENT_DB * (1 - np.eye(STREAMS[BAP].width or 0))
        shares = np.exp(np.minimum(tracks[BAP], 0) * (np.log(10) / 10))
        share = (shares @ aperiodicity_noise_share(bands_db, voice.grid, at_hz)).clip(0, 1)
        return np.sqrt(1 - share), np.sqrt(share)
    mvf_hz = np.arange(0, voice.rate / 2 + _MVF_STEP_HZ if MVF in tracks else 1, _MVF_STEP_HZ)[:, None]
    listed = {name: mvf_hz for name in (LF0, MVF) if name in tracks}
    gains = excitation_mixer(listed, voice.grid, voice.settings.synthesis)(np.arange(len(mvf_hz)), at_hz)
    rows = (tracks.get(MVF, tracks[LF0])[:, 0] / _MVF_STEP_HZ + 0.5).astype(np.int64).clip(0, len(mvf_hz) - 1)
    pulse_gain, noise_gain = (_table(rows.graph, each)[rows] for each in gains)
    return pulse_gain, noise_gain


def _pulses(cycles: Array, slots: int) -> tuple[Array, Array, Array]:
    """From each frame's cycles of F0: each pulse's frame, and how far into it the pulse comes, from 0 to 1.

    Also gives the numbers of each frame's pulses, (frames, slots). Pulse 0 stands for none.
    """
    is_first = np.arange(cycles.shape[0], like=cycles) == 0
    # The phase starts again in each voiced stretch, which so opens with a pulse.
    phase = counts_in_spans(cycles.astype(np.float64), is_first | (cycles <= 0))[0]
    first, beyond = ((each + (1 - 1e-6)).astype(np.int64) for each in (phase, phase + cycles))
    is_used = ((beyond - first)[:, None] > np.arange(slots)).ravel()
    slot = np.concatenate([[0], np.flatnonzero(is_used)])
    frame = slot // slots
    wait = (first - phase).astype(np.float32)[frame] + slot % slots
    return frame, wait / np.maximum(cycles[frame], 1e-3), (np.cumsum(is_used) * is_used).reshape(-1, slots)


def _turns(graph: Graph, rows: int, columns: int, size: int) -> Array:
    """The angles of a Fourier matrix."""
    return graph.constant(np.arange(rows)[:, None]) * np.arange(columns) % size * (2 * np.pi / size)


def _inverse_transform(real: Array, imaginary: Array, size: int) -> Array:
    """Only half is multiplied out, as cosines are even and sines odd."""
    bins = size // 2 + 1
    turns = _turns(real.graph, bins, bins, size)
    weights = np.pad(np.full(bins - 2, 2.0), 1, constant_values=1)[:, None] / size / FULL_SCALE
    even = real @ (np.cos(turns) * weights)
    odd = imaginary @ (np.sin(turns) * weights)
    return np.concatenate([even - odd, (even + odd)[:, bins - 2 : 0 : -1]], axis=1)


def _random_inputs(rows: Array) -> Array:
    return (rows[:, :1] * np.ones(learned.RANDOM_INPUTS)).through("RandomNormalLike")


def _learned_vectors(voice: Voice, tracks: Mapping[str, Array]) -> Array:
    """One for each frame, and one more."""
    to_trained = learned.to_trained_cepstrum(voice.static_means(MGC).shape[1], voice.alpha, voice.rate)
    f0_hz = (np.exp(tracks[LF0]) * tracks[VOICING])[:, 0]
    inputs = learned.frame_inputs(
        tracks[MGC], f0_hz, tracks[MVF][:, 0] if MVF in tracks else None, to_trained
    )
    return learned.frame_vectors(inputs, _random_inputs(inputs))


def waveform(voice: Voice, tracks: Mapping[str, Array], f0_scale: StreamScale) -> Array:
    """Frames x shift samples within -1..1. Speech that would clip is turned down as a whole."""
    rate, shift = voice.rate, voice.grid.shift
    spectrum, voiced = tracks[MGC], tracks[VOICING]
    graph = spectrum.graph
    pitch_factor = 2 ** (voice.settings.synthesis.pitch_shift / 12)
    low_hz = pitch_factor * math.exp(f0_scale.mean[0] - _LOW_DEVIATIONS * f0_scale.deviation[0])
    widest = round(min(rate / low_hz, spectral.WIDEST_PULSE_S * rate))
    lead = round(spectral.LEAD_PERIODS * widest)
    parts = math.ceil((lead + spectral.RESPONSE_S * rate) / shift) + 1
    parts += parts * shift % 2
    size = parts * shift
    to_log_amplitude, to_phase = spectral.cepstrum_bases(voice.static_means(MGC).shape[1], voice.alpha, size)
    pulse_gain, noise_gain = _gains(voice, tracks, np.fft.rfftfreq(size, 1 / rate))

    def response(mel_cepstrum: Array, delay: Array) -> tuple[Array, Array]:
        return np.exp(mel_cepstrum @ to_log_amplitude), np.concatenate(
            [mel_cepstrum, delay], axis=1
        ) @ to_phase

    if is_learned := voice.vocoder_options.learned:
        bumps = learned.bumps_for(rate, size, widest)
        bumps = replace(bumps, harmonic=graph.constant(bumps.harmonic))
        vectors = _learned_vectors(voice, tracks)

    noise = (voiced * np.ones(shift)).through("RandomNormalLike")
    turns = _turns(graph, shift, size // 2 + 1, size)
    noise_real, noise_imaginary = noise @ np.cos(turns), noise @ -np.sin(turns)
    amplitude, phase = response(spectrum, voiced * 0 + lead)
    noise_gain = np.maximum(noise_gain, 1 - voiced)
    if is_learned:
        heights = learned.bump_heights(vectors[:-1], _random_inputs(voiced))
        level, turn = bumps.of_grains(heights)
        noise_gain = (noise_gain + voiced * bumps.of_noise(heights)) * np.exp(level)
        phase = phase + turn
    amplitude = amplitude * noise_gain
    cosine, sine = amplitude * np.cos(phase), amplitude * np.sin(phase)
    real, imaginary = (
        noise_real * cosine - noise_imaginary * sine,
        noise_real * sine + noise_imaginary * cosine,
    )

    slots = math.ceil(_QUESTION_HEADROOM * pitch_factor * math.exp(f0_scale.highest[0]) * shift / rate)
    cycles = (np.exp(tracks[LF0]).clip(spectral.LOWEST_F0_HZ, slots * rate / shift - 1) * (shift / rate))[
        :, 0
    ]
    frame, wait, numbers = _pulses(cycles * voiced[:, 0], slots)
    period = shift / cycles[frame]
    middle = np.maximum(
        frame + wait - 0.5 + np.minimum(period, spectral.LONGEST_GRAIN_S * rate) / (2 * shift), 0
    )
    whole = middle.astype(np.int64)
    before, after = (spectrum[np.minimum(whole + step, spectrum.shape[0] - 1)] for step in (0, 1))
    amplitude, phase = response(
        before + (after - before) * (middle - whole)[:, None], (lead + wait * shift)[:, None]
    )
    shapes = spectral.pulse_spectra(widest, size, voice.settings.synthesis.glottal_formant)
    shape = np.minimum((period + 0.5).astype(np.int64), widest)
    height = np.sqrt(period) * (np.arange(frame.shape[0], like=frame) > 0)
    amplitude = amplitude * pulse_gain[frame] * _table(graph, np.abs(shapes))[shape] * height[:, None]
    phase = phase + _table(graph, np.angle(shapes))[shape]
    if is_learned:
        nearest = vectors[np.minimum((middle + 0.5).astype(np.int64), spectrum.shape[0])]
        heights = learned.bump_heights(nearest, _random_inputs(nearest))
        (level, turn), (own_level, own_turn) = bumps.of_grains(heights), bumps.of_pulses(heights, shape)
        amplitude = amplitude * np.exp(level + own_level)
        phase = phase + turn + own_turn
    cosine, sine = amplitude * np.cos(phase), amplitude * np.sin(phase)
    for slot in range(slots):
        real, imaginary = real + cosine[numbers[:, slot]], imaginary + sine[numbers[:, slot]]

    grains = _inverse_transform(real, imaginary, size)
    if spectral.rings_past_edges(voice.settings.synthesis.glottal_formant, bool(is_learned)):
        grains = grains * spectral.faded_edges(size, rate)
    pieces = (
        np.pad(grains[:, n * shift : (n + 1) * shift], ((n, parts - 1 - n), (0, 0))) for n in range(parts)
    )
    late = lead + shift // 2  # a frame governs the samples on both sides of its time
    samples = reduce(np.add, pieces).ravel()[late : spectrum.shape[0] * shift + late]
    return samples / np.maximum(abs(samples).max() / PEAK, 1)
