"""The spectral vocoder against answers that are known, or that other code gives."""

import numpy as np
import pytest
from scipy.signal import freqs, lfilter, welch

from hts_cli.dsp.libraries import pysptk
from hts_cli.formats.audio import FULL_SCALE
from hts_cli.formats.parameters import to_log_f0
from hts_cli.grid import Grid
from hts_cli.settings import Synthesis
from hts_cli.vocoder import spectral
from hts_cli.vocoder.limiter import PEAK, limited
from hts_cli.vocoder.waveform import vocode

GRID = Grid.at(16000)
VOWEL = np.array([6.0, 1.2, -0.4, 0.5, -0.3, 0.2, -0.2, 0.1])


def sound(f0_hz, cepstrum=VOWEL, grid=GRID, vocoder="spectral", **excitation):
    """On the 16-bit scale. A cepstrum or an excitation of one frame lasts throughout."""
    f0_hz = np.asarray(f0_hz, float)
    tracks = {
        name: np.broadcast_to(values, (len(f0_hz), np.shape(values)[-1]))
        for name, values in {"mgc": cepstrum, **excitation}.items()
    }
    options = Synthesis(vocoder=vocoder, mvf_scale=1, crossover_hz=500)
    return FULL_SCALE * vocode({**tracks, "lf0": to_log_f0(f0_hz).reshape(-1, 1)}, grid, grid.alpha, options)


def db(power):
    return 10 * np.log10(power)


@pytest.mark.parametrize("rate", [8000, 16000, 22050, 48000])
def test_noise_has_the_spectrum_that_sptk_gives_the_cepstrum(rate):
    grid = Grid.at(rate)
    samples = sound(np.zeros(3000), grid=grid)
    measured = welch(samples, nperseg=256, detrend=False)[1] / 2
    assert np.abs(db(measured / pysptk().mc2sp(VOWEL, grid.alpha, 256))[1:-1]).max() < 0.8


@pytest.mark.parametrize("f0_hz", [80, 123, 211, 390])
def test_harmonics_sample_the_envelope_and_nothing_lies_between(f0_hz):
    power = np.abs(np.fft.rfft(sound(np.full(300, f0_hz))[4000:20000]) / 16000) ** 2  # a bin for each Hz
    harmonics = np.arange(f0_hz, 7400, f0_hz)
    expected = np.interp(harmonics, np.linspace(0, 8000, 2049), pysptk().mc2sp(VOWEL, 0.42, 4096))
    errors_db = db(power[harmonics] / (expected * f0_hz / 16000))
    assert np.abs(errors_db).max() < 0.15
    assert db(np.delete(power, np.arange(f0_hz, 8001, f0_hz)).sum() / power.sum()) < -45


@pytest.mark.parametrize(("setting", "formant"), [(None, 0.75), (1.5, 1.5)])
def test_harmonics_have_the_phases_of_a_resonance_that_rings_before_the_pulse(setting, formant):
    tracks = {"mgc": np.full((100, 1), 6.0), "lf0": np.full((100, 1), np.log(100))}
    period = vocode(tracks, GRID, GRID.alpha, Synthesis(glottal_formant=setting))[3200:3360]
    _, all_pass = freqs([1, 1 / 0.7, 1], [1, -1 / 0.7, 1], np.arange(1, 9) / formant)
    assert np.abs(np.angle(np.fft.rfft(period)[1:9] / all_pass)).max() < 0.02


def test_the_pulses_ring_out_as_sptks_minimum_phase_response():
    f0_hz = np.pad(np.linspace(90, 140, 40), 10)
    audible = np.where(f0_hz > 0, 0, -30)[:, None] * (np.arange(len(VOWEL)) == 0)
    pulses = sound(f0_hz, audible + VOWEL * (np.arange(len(VOWEL)) == 0)) / np.exp(VOWEL[0])
    expected = lfilter(pysptk().c2ir(pysptk().freqt(VOWEL, 255, -0.42), 512), 1, pulses)
    assert np.abs(sound(f0_hz, audible + VOWEL) - expected).max() < 0.002 * expected.max()
    assert abs(pulses.sum()) < 1e-3 * np.abs(pulses).sum()


@pytest.mark.parametrize(
    "excitation", [{}, {"mvf": [3000.0]}, {"bap": [-30.0, -20, -6, -3, 0]}, {"lpf": [0.25, 0.5, 0.25]}]
)
def test_it_agrees_with_the_mlsa_vocoder_in_spectrum_and_periodicity(excitation):
    spectra = []
    correlations = []
    for vocoder in ("spectral", "mlsa"):
        samples = sound(np.full(1000, 125), vocoder=vocoder, **excitation)
        spectra.append(welch(samples, nperseg=64, noverlap=59, detrend=False)[1][2:-3])
        sharp = np.diff(samples, 3)  # so that the noisy high bands count
        correlations.append(np.corrcoef(sharp[128:], sharp[:-128])[0, 1])
    assert np.abs(db(spectra[0] / spectra[1])).max() < 0.8
    assert correlations[0] == pytest.approx(correlations[1], abs=0.04)


def test_a_frame_sounds_at_its_own_time():
    cepstra = np.full((400, 2), [-10.0, 0])
    cepstra[20::40, 0] = 6
    power = (sound(np.zeros(400), cepstra) ** 2).reshape(-1, 40 * GRID.shift).sum(axis=0)
    assert np.average(np.arange(len(power)), weights=power) == pytest.approx(20 * GRID.shift, abs=4)


def test_a_spectrum_too_sharp_for_one_mlsa_filter_is_played_truly():
    sharp = np.array([0.0, 0, 0, 0, 7.5])
    measured = welch(sound(np.zeros(2000), sharp), nperseg=256, detrend=False)[1] / 2
    expected = pysptk().mc2sp(sharp, 0.42, 256)
    assert db(measured[1:-1].sum() / expected[1:-1].sum()) == pytest.approx(0, abs=0.7)


def test_any_tracks_give_their_length_and_the_same_samples_in_blocks_of_any_size(monkeypatch):
    random = np.random.default_rng(0)
    for _ in range(60):
        grid = Grid.at(int(random.choice([8000, 22050, 44100])), random.choice([0.002, 0.005, 0.02]))
        frames = int(random.integers(1, 40))
        f0_hz = np.exp(random.uniform(np.log(5), np.log(9000), frames)) * (random.random(frames) < 0.6)
        cepstra = VOWEL + random.normal(0, 0.3, (frames, len(VOWEL)))
        results = []
        for block_grains in (128, 3):
            monkeypatch.setattr(spectral, "_BLOCK_GRAINS", block_grains)
            results.append(sound(f0_hz, cepstra, grid, mvf=[2000.0]))
        assert len(results[0]) == frames * grid.shift and 0 < np.abs(results[0]).max() < FULL_SCALE
        np.testing.assert_allclose(*results, atol=1e-4 * np.abs(results[0]).max())


def test_the_limiter_leaves_quiet_samples_and_bends_loud_ones_smoothly():
    tone = np.sin(2 * np.pi * 200 * np.arange(16000) / 16000 + 0.1)
    samples = tone * np.interp(np.arange(16000), [7000, 8000, 9000], [0.5, 3, 0.5])
    whole = np.concatenate(list(limited([samples], 16000)))
    np.testing.assert_allclose(np.concatenate(list(limited(np.array_split(samples, 77), 16000))), whole)
    assert 0.9 < np.abs(whole).max() <= PEAK + 1e-9
    np.testing.assert_allclose(whole[:6000], samples[:6000])
    assert np.abs(np.diff(whole / samples)).max() < 0.002


@pytest.mark.parametrize("f0_hz", [100, 170, 260])
def test_a_grain_begins_with_no_step_that_would_fill_a_weak_band(f0_hz):
    samples = sound(np.full(200, f0_hz), np.array([2.0, 5.5]))[2000:-2000]
    at_hz, power = welch(samples, GRID.rate, "blackmanharris", 1024)
    assert 10 * np.log10(power[at_hz > 7900].mean() / power[at_hz < 1000].mean()) < -100


def test_the_learned_corrections_leave_no_step_either():
    tracks = {"mgc": np.tile([2.0, 5.5], (200, 1)), "lf0": to_log_f0(np.full((200, 1), 170))}
    samples = vocode(tracks, GRID, GRID.alpha, Synthesis(learned=True))[2000:-2000]
    at_hz, power = welch(samples, GRID.rate, "blackmanharris", 1024)
    assert 10 * np.log10(power[at_hz > 7000].mean() / power[at_hz < 1000].mean()) < -80
