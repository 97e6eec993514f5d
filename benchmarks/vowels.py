"""Synthetic vowels whose noise is known, made without any of the toolkit's own signal code."""

import numpy as np
from scipy.signal import lfilter

FORMANTS_HZ = {
    "a": (730, 1090, 2440, 3400, 4500, 5600, 6900),
    "i": (270, 2290, 3010, 3700, 4700, 5800, 7000),
    "u": (300, 870, 2240, 3300, 4400, 5500, 6800),
}


def vowel(f0_hz, noise_share, grid, name="a", lively=False, dispersed=False, seconds=0.6, seed=0):
    """The samples, and F0 by frame without its jitter, as a tracker would give it.

    `noise_share` maps frequencies in Hz to the noise's share of the power. A lively vowel glides by up to
    1.5 octaves a second, with 0.5% jitter from period to period. A dispersed one has random harmonic phases.
    """
    rng = np.random.default_rng(seed)
    times_s = np.arange(round(seconds * grid.rate)) / grid.rate
    track_hz = f0_hz * 2 ** (lively * 0.12 * np.sin(2 * np.pi * 2 * times_s + rng.uniform(0, 2 * np.pi)))
    period_numbers = (np.cumsum(track_hz) / grid.rate).astype(int)
    jitter = lively * 0.005 * rng.standard_normal(period_numbers[-1] + 1)
    now_hz = track_hz * (1 + jitter[period_numbers])
    phase = 2 * np.pi * np.cumsum(now_hz) / grid.rate
    source = np.zeros(len(times_s))
    for harmonic in range(1, int(grid.rate / 2 / now_hz.min()) + 1):
        power = (1 - noise_share(harmonic * now_hz)) * (harmonic * now_hz < grid.rate / 2)
        offset = dispersed * rng.uniform(0, 2 * np.pi)
        source += np.sqrt(4 * power * now_hz / grid.rate) * np.cos(harmonic * phase + offset)
    shape = np.sqrt(noise_share(np.fft.rfftfreq(len(source), 1 / grid.rate)))
    source += np.fft.irfft(np.fft.rfft(rng.standard_normal(len(source))) * shape, len(source))
    samples = lfilter([1], [1, -0.9], source)
    for formant_hz in FORMANTS_HZ[name]:
        if formant_hz < 0.45 * grid.rate:
            pole = np.exp((2j * formant_hz - (60 + 0.04 * formant_hz)) * np.pi / grid.rate)
            # Above 16 kHz a zero under each pole stands in for the higher formants, which level the tilt.
            zero = pole * 0.8 * (grid.rate > 16000)
            samples = lfilter(
                np.poly([zero, zero.conjugate()]).real, np.poly([pole, pole.conjugate()]).real, samples
            )
    return 0.5 * samples / np.abs(samples).max(), track_hz[:: grid.shift]


def noise_above(mvf_hz):
    return lambda frequency_hz: (frequency_hz > mvf_hz).astype(float)


def noise_by_band(shares_db, grid):
    shares = 10 ** (np.asarray(shares_db) / 10)
    return lambda frequency_hz: shares[np.searchsorted(grid.band_edges_hz[1:-1], frequency_hz)]
