import numpy as np
import pytest

from benchmarks.vowels import noise_by_band, vowel
from hts_cli.analysis.aperiodicity import band_aperiodicity_db
from hts_cli.grid import Grid

GRID = Grid.at(16000)


@pytest.mark.parametrize("shares_db", [(-20, -15, -10, -6, -3), (-12, -6, -12, -4, -10)])
@pytest.mark.parametrize(("rate", "f0_hz"), [(16000, 90), (16000, 173), (16000, 290), (44100, 140)])
def test_known_shares_are_found_through_glides_and_jitter(shares_db, rate, f0_hz):
    grid = Grid.at(rate)
    samples, track_hz = vowel(f0_hz, noise_by_band(shares_db, grid), grid, lively=True, seconds=1)
    found_db = band_aperiodicity_db(samples, track_hz, grid)
    errors_db = np.abs(np.median(found_db, axis=0) - shares_db)
    # A formant between two of a high voice's few low harmonics lifts the noise more than it lifts them.
    assert errors_db[0] < (4 if f0_hz > 250 else 2.5)
    assert errors_db[1:].max() < 1.5


def test_a_tracker_that_is_two_percent_off_adds_no_noise():
    samples, track_hz = vowel(137, noise_by_band([-60] * 5, GRID), GRID)
    assert np.median(band_aperiodicity_db(samples, 1.02 * track_hz, GRID), axis=0).max() < -20


def test_noise_reads_as_noise_and_unvoiced_frames_as_zero():
    f0_hz = np.r_[np.zeros(20), np.full(180, 150.0)]
    found_db = band_aperiodicity_db(np.random.default_rng(0).normal(0, 0.1, 16000), f0_hz, GRID)
    assert not found_db[:20].any()
    assert np.median(found_db[20:], axis=0).min() > -2


@pytest.mark.parametrize("rate", [8000, 22050, 48000])
@pytest.mark.parametrize("f0_hz", [0, 20, 150, 5000])
@pytest.mark.parametrize("length", [0, 1, 2000])
def test_silence_and_a_constant_stay_in_range(rate, f0_hz, length):
    grid = Grid.at(rate)
    for level in (0.0, 1.0):
        found_db = band_aperiodicity_db(np.full(length, level), np.full(grid.frames(length), f0_hz), grid)
        assert found_db.shape == (grid.frames(length), 5)
        assert ((found_db >= -40) & (found_db <= 0)).all()
