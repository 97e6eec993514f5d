"""The signal that drives the MLSA filter: pulses, noise, or a mixture of the two.

Every function takes F0 in Hz, one value a frame and 0 where unvoiced, and gives frames x shift samples of
unit power. Frame n governs the samples nearest to n x shift. Unvoiced frames are white noise.
"""

from collections.abc import Mapping

import numpy as np

from hts_cli.dsp.sinc import sinc_table
from hts_cli.grid import Grid
from hts_cli.settings import Synthesis
from hts_cli.streams import BAP, LPF, MVF
from hts_cli.system.kernels import njit
from hts_cli.vocoder.bands import (
    CROSSOVER_HZ,
    EXPORT_CROSSOVER_HZ,
    aperiodicity_noise_share,
    export_taps,
    mixing_taps,
    mvf_noise_share,
)

_LOWEST_F0_HZ = 20.0
_SHORTEST_PERIOD = 4  # samples


@njit()
def _frame_span(frame: int, frames: int, shift: int) -> tuple[int, int]:
    start = frame * shift - shift // 2
    return max(start, 0), frames * shift if frame == frames - 1 else start + shift


@njit(fastmath=True)
def _add_pulse(out: np.ndarray, time: float, period: float, taps: np.ndarray, sinc: np.ndarray) -> None:
    whole = int(time)
    impulse = sinc[int((time - whole) * (len(sinc) - 1) + 0.5)]
    first = whole - (len(impulse) // 2 - 1) - len(taps) // 2
    area = 0.0
    for k in range(len(taps)):
        height = np.sqrt(period) * taps[k]
        area += height
        target = out[first + k :]
        for i in range(len(impulse)):
            target[i] += height * impulse[i]
    # The filter would turn the train's mean into an offset that thumps at every voicing edge. A triangle
    # two periods wide cancels it and has a null at each harmonic.
    first = int(time - period) + 1
    target = out[first:]
    slope = area / period**2
    for i in range(int(time + period) + 1 - first):
        target[i] -= slope * (period - abs(first + i - time))


@njit(fastmath=True)
def _add_pulses(
    out: np.ndarray, margin: int, cycles: np.ndarray, shift: int, taps: np.ndarray, sinc: np.ndarray
) -> None:
    """`cycles` is F0 in cycles a sample; `taps` has a row for each voiced frame."""
    frames = len(cycles)
    row = 0
    phase = 1.0
    for frame in range(frames):
        here = cycles[frame]
        if here == 0:
            phase = 1.0  # a voiced stretch opens with a pulse
            continue
        before, after = cycles[max(frame - 1, 0)], cycles[min(frame + 1, frames - 1)]
        slope_before = (here - before) / shift if before > 0 else 0.0
        slope_after = (after - here) / shift if after > 0 else 0.0
        start, end = _frame_span(frame, frames, shift)
        for n in range(start, end):
            offset = n + 0.5 - frame * shift
            step = here + offset * (slope_before if offset < 0 else slope_after)
            if phase + step > 1:
                _add_pulse(out, margin + n + (1 - phase) / step, 1 / step, taps[row], sinc)
                phase -= 1
            phase += step
        row += 1


@njit(fastmath=True)
def _add_noise(
    out: np.ndarray, margin: int, cycles: np.ndarray, shift: int, taps: np.ndarray, noise: np.ndarray
) -> None:
    """Each frame's noise rings out through its own filter, so a change of filter makes no step."""
    row = 0
    width = taps.shape[1]
    padded = np.zeros(2 * shift + 6)
    h = np.zeros(width + 3)
    for frame in range(len(cycles)):
        start, end = _frame_span(frame, len(cycles), shift)
        block = noise[start:end]
        if cycles[frame] == 0:
            target = out[margin + start :]
            for i in range(len(block)):
                target[i] += block[i]
            continue
        for i in range(len(block) + 3):
            padded[i + 3] = block[i] if i < len(block) else 0.0
        for k in range(width):
            h[k] = taps[row, k]
        # Four taps a pass: the time goes into loading and storing the output, not into multiplying.
        for k in range(0, width, 4):
            h0 = h[k]
            h1 = h[k + 1]
            h2 = h[k + 2]
            h3 = h[k + 3]
            target = out[margin + start + k - width // 2 :]
            for i in range(len(block) + 3):
                target[i] += h0 * padded[i + 3] + h1 * padded[i + 2] + h2 * padded[i + 1] + h3 * padded[i]
        row += 1


def _mix(
    f0_hz: np.ndarray, pulse_taps: np.ndarray, noise_taps: np.ndarray, grid: Grid, seed: int
) -> np.ndarray:
    """The taps have one row for each voiced frame, and an odd number of columns."""
    cycles = np.clip(np.asarray(f0_hz, float), _LOWEST_F0_HZ, grid.rate / _SHORTEST_PERIOD) / grid.rate
    cycles = np.where(f0_hz > 0, cycles, 0.0)
    length = len(f0_hz) * grid.shift
    margin = int(grid.rate / _LOWEST_F0_HZ) + pulse_taps.shape[1] + sinc_table().shape[1]
    out = np.zeros(length + 2 * margin)
    _add_pulses(out, margin, cycles, grid.shift, pulse_taps, sinc_table())
    _add_noise(
        out, margin, cycles, grid.shift, noise_taps, np.random.default_rng(seed).standard_normal(length)
    )
    return out[margin : margin + length]


def _mix_by_share(f0_hz: np.ndarray, noise_share: np.ndarray, grid: Grid, seed: int) -> np.ndarray:
    return _mix(f0_hz, mixing_taps(1 - noise_share, grid), mixing_taps(noise_share, grid), grid, seed)


def pulse_excitation(f0_hz: np.ndarray, grid: Grid, seed: int = 0) -> np.ndarray:
    """A plain pulse train in voiced frames."""
    return filtered_excitation(f0_hz, np.ones((len(f0_hz), 1)), grid, seed)


def two_band_excitation(
    f0_hz: np.ndarray, mvf_hz: np.ndarray, grid: Grid, seed: int = 0, crossover_hz: float = CROSSOVER_HZ
) -> np.ndarray:
    """Pulses below each frame's maximum voiced frequency and noise above it."""
    return _mix_by_share(f0_hz, mvf_noise_share(mvf_hz[f0_hz > 0], grid, crossover_hz), grid, seed)


def mixed_excitation(f0_hz: np.ndarray, aperiodicity_db: np.ndarray, grid: Grid, seed: int = 0) -> np.ndarray:
    """`aperiodicity_db` is (frames, 5): the noise's share of the power in each of the grid's bands."""
    return _mix_by_share(f0_hz, aperiodicity_noise_share(aperiodicity_db[f0_hz > 0], grid), grid, seed)


def filtered_excitation(f0_hz: np.ndarray, taps: np.ndarray, grid: Grid, seed: int = 0) -> np.ndarray:
    """hts_engine's rule for low-pass taps h of (frames, odd): pulses through h, noise through impulse - h.

    The power is what the taps make it.
    """
    pulse_taps = np.ascontiguousarray(taps[f0_hz > 0], dtype=np.float64)
    noise_taps = -pulse_taps
    noise_taps[:, taps.shape[1] // 2] += 1
    return _mix(f0_hz, pulse_taps, noise_taps, grid, seed)


def excitation_for(
    tracks: Mapping[str, np.ndarray], f0_hz: np.ndarray, grid: Grid, options: Synthesis
) -> np.ndarray:
    """The one whose stream is among the tracks."""
    if MVF in tracks:
        return two_band_excitation(
            f0_hz, options.mvf_scale * tracks[MVF][:, 0], grid, crossover_hz=options.crossover_hz
        )
    if BAP in tracks:
        return mixed_excitation(f0_hz, tracks[BAP], grid)
    if LPF in tracks:
        return filtered_excitation(f0_hz, tracks[LPF], grid)
    return pulse_excitation(f0_hz, grid)


def mvf_taps(mvf_hz: np.ndarray, grid: Grid, crossover_hz: float = CROSSOVER_HZ) -> np.ndarray:
    """(n, taps) for a low-pass stream that stands in for two-band excitation; 31 taps at 16 kHz."""
    return export_taps(mvf_noise_share(mvf_hz, grid, max(crossover_hz, EXPORT_CROSSOVER_HZ)), grid)


def aperiodicity_taps(aperiodicity_db: np.ndarray, grid: Grid) -> np.ndarray:
    """(n, taps) for a low-pass stream that stands in for mixed excitation; 31 taps at 16 kHz."""
    return export_taps(aperiodicity_noise_share(aperiodicity_db, grid), grid)
