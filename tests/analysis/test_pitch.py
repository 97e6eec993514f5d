import numpy as np
import pytest

from hts_cli.analysis.pitch import track_pitch
from hts_cli.grid import Grid


@pytest.mark.parametrize(
    ("tracker", "thinned"), [("praat", False), ("praat", True), ("rapt", False), ("dio", False)]
)
@pytest.mark.parametrize(("rate", "middle_hz"), [(16000, 90), (16000, 220), (22050, 160), (48000, 130)])
def test_every_trackers_f0_lies_on_the_frame_grid(tracker, thinned, rate, middle_hz):
    def true_hz(times_s):
        return middle_hz * 2 ** (0.2 * np.sin(4 * np.pi * times_s))

    grid = Grid.at(rate)
    phase = 2 * np.pi * np.cumsum(true_hz(np.arange(rate) / rate)) / rate
    samples = 0.1 * sum(np.cos(harmonic * phase) / harmonic for harmonic in range(1, 10))
    found_hz = track_pitch(samples, grid, tracker, 60, 400, thinned).f0_hz[20:180]
    times_s = np.arange(20, 180) * grid.shift_s
    lags_s = np.arange(-100, 100)[:, None] / 10_000
    errors = np.abs(np.log(found_hz / true_hz(times_s + lags_s))).mean(axis=1)
    assert abs(lags_s[errors.argmin(), 0]) <= 0.0005


def test_rapt_finds_no_f0_in_silence():
    assert not track_pitch(np.zeros(4000), Grid.at(16000), "rapt", 60, 400).f0_hz.any()


@pytest.mark.parametrize("click_s", [0.0002, 0.002, 0.02])
@pytest.mark.parametrize("thinned", [False, True])
def test_a_click_leaves_soft_speech_voiced(click_s, thinned):
    times_s = np.arange(16000) / 16000
    fading = 0.1 * 10 ** (-1.3 * times_s) * np.sin(2 * np.pi * 150 * times_s)
    samples = np.concatenate([np.zeros(3200), fading])
    samples[800 : 800 + round(16000 * click_s)] = 1
    f0_hz = track_pitch(samples, Grid.at(16000), "praat", 75, 400, thinned).f0_hz
    np.testing.assert_allclose(f0_hz[45:-5], 150, rtol=0.01)


@pytest.mark.parametrize("length", [8000, 8001, 8079])
def test_a_hum_under_a_hiss_does_not_voice_the_low_band(length):
    spectrum = np.fft.rfft(np.random.default_rng(0).standard_normal(length))
    spectrum[: length // 4] = 0
    hum = 0.05 * np.sin(2 * np.pi * 120 * np.arange(length) / 16000)
    grid = Grid.at(16000)
    hissed, hummed = (
        track_pitch(x, grid, "praat", 75, 400, True).f0_hz
        for x in (hum + np.fft.irfft(spectrum, length), hum)
    )
    assert len(hissed) == grid.frames(length)
    assert np.mean(hissed > 0) < 0.15 and np.mean(hummed > 0) > 0.9
