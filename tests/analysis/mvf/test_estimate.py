import numpy as np
import pytest
import soundfile
from scipy.signal import butter, find_peaks, sosfilt

from benchmarks.vowels import noise_above, vowel
from hts_cli.analysis.envelope import world_mel_cepstrum
from hts_cli.analysis.mvf.adaptive import cautious_search
from hts_cli.analysis.mvf.estimate import SCHEMES, estimate_mvf
from hts_cli.analysis.mvf.ptbe import first_break
from hts_cli.analysis.mvf.search import published_search, split_skld
from hts_cli.analysis.pitch import track_pitch
from hts_cli.grid import Grid

GRID = Grid.at(16000)


def unsearched(samples, f0_hz, scheme, grid=GRID):
    return estimate_mvf(samples, f0_hz, np.zeros((len(f0_hz), 3)), grid, scheme, search=False)


@pytest.mark.parametrize("f0_hz", [90, 130, 200, 300])
@pytest.mark.parametrize(("mvf_hz", "name"), [(1500, "i"), (4200, "u"), (6500, "a")])
def test_adaptive_holds_at_every_pitch_with_a_real_tracker(f0_hz, mvf_hz, name):
    samples, _ = vowel(f0_hz, noise_above(mvf_hz), GRID, name, lively=True)
    found_hz = unsearched(
        samples, track_pitch(samples, GRID, "praat", 0.7 * f0_hz, 1.5 * f0_hz).f0_hz, "adaptive"
    )
    assert np.median(np.abs(found_hz - mvf_hz)) <= 250


@pytest.mark.parametrize("voiced", [slice(None), slice(21, 22), slice(21, 40)])
def test_every_second_frame_is_enough_for_the_adaptive_scheme(voiced):
    samples, true_hz = vowel(130, noise_above(4200), GRID, "a", lively=True)
    f0_hz = np.zeros_like(true_hz)
    f0_hz[voiced] = true_hz[voiced]
    found_hz = estimate_mvf(samples, f0_hz, np.empty(0), GRID, "adaptive", search=False, thinned=True)
    assert np.array_equal(found_hz > 0, f0_hz > 0)
    assert np.median(np.abs(found_hz - unsearched(samples, f0_hz, "adaptive"))[voiced]) <= 250


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("rate", [8000, 16000, 22050, 48000])
def test_every_scheme_finds_a_steady_low_vowels_mvf_at_any_rate(scheme, rate):
    grid = Grid.at(rate)
    samples, f0_hz = vowel(100, noise_above(2500), grid)
    # FTBE stops early wherever the noise above the MVF outweighs the last few harmonics.
    tolerance_hz = 1000 if scheme == "ftbe" else 500
    assert abs(np.median(unsearched(samples, f0_hz, scheme, grid)) - 2500) <= tolerance_hz


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_wholly_periodic_vowel_reaches_nyquist(scheme):
    samples, f0_hz = vowel(160, noise_above(9000), GRID)
    assert np.median(unsearched(samples, f0_hz, scheme)) == 8000


def test_ftbe_is_the_first_cut_off_whose_correlation_is_under_a_half():
    samples, f0_hz = vowel(150, noise_above(4000), GRID, lively=True)
    cutoffs_hz = np.arange(500, 8000, 500)
    passed = np.array(
        [sosfilt(butter(8, hz, "highpass", fs=16000, output="sos"), samples) for hz in cutoffs_hz]
    )
    found_hz = unsearched(samples, f0_hz, "ftbe")
    for frame in range(10, 110):
        lag = round(16000 / f0_hz[frame])
        span = frame * 80 - (400 + lag) // 2 + np.arange(400)
        a = passed[:, span]
        b = passed[:, span + lag]
        correlation = (a * b).sum(1) / np.sqrt((a * a).sum(1) * (b * b).sum(1))
        assert found_hz[frame] == np.r_[cutoffs_hz[correlation < 0.5], 8000][0]


def plain_peak_picking(level_db, f0_bins):
    bins = np.arange(len(level_db))
    tops = find_peaks(level_db)[0]
    near = (tops[np.abs(tops - harmonic * f0_bins) < f0_bins / 2] for harmonic in range(1, len(level_db)))
    peaks = np.array([group[np.argmax(level_db[group])] for group in near if len(group)])
    above = bins[level_db > np.interp(bins, peaks, level_db[peaks]) - 3]
    lobes = [
        run.mean() for run in np.split(above, np.flatnonzero(np.diff(above) > 1) + 1) if run[-1] >= peaks[0]
    ]
    at = bins[peaks[0] : peaks[-1]]
    gaps = [np.diff(places)[np.digitize(at, places[1:-1])] / np.diff(places)[0] for places in (peaks, lobes)]
    return np.r_[at[np.abs(np.mean(gaps, axis=0) - 1) > 0.5], bins[-1]][0]


def test_ptbe_matches_a_plain_reading_of_the_paper():
    rng = np.random.default_rng(0)
    for _ in range(100):
        f0_bins = rng.uniform(3, 10)
        bins = np.arange(257)
        level_db = 10 * np.cos(2 * np.pi * bins / f0_bins) * (bins < rng.uniform(30, 300)) + rng.normal(
            0, 3, 257
        )
        assert first_break(level_db, f0_bins) == plain_peak_picking(level_db, f0_bins)


def test_ptbe_averages_the_distances_of_peaks_and_lobes_at_the_same_frequency():
    level_db = np.zeros(257)
    level_db[[*range(10, 160, 10), 156, *range(170, 250, 10)]] = 20
    level_db[[25, 45, 65, 153]] = 19  # lobes that are no harmonic's peak
    # Only from bin 150 are both gaps short: the peaks' is 0.6 of the first, and the lobes' 0.3.
    assert first_break(level_db, 10.0) == 150


def test_running_sums_give_the_skld_of_each_spliced_spectrum():
    natural, below, above = np.random.default_rng(0).lognormal(0, 3, (3, 4, 30))
    splits = np.tile([0, 7, 30], (4, 1))
    found = split_skld(natural, below, above, splits)
    for (frame, column), split in np.ndenumerate(splits):
        q = np.r_[below[frame, :split], above[frame, split:]]
        p = natural[frame] / natural[frame].sum()
        q = q / q.sum()
        assert found[frame, column] == pytest.approx(np.sum((p - q) * np.log(p / q)))


@pytest.mark.parametrize("search", [published_search, cautious_search])
def test_search_moves_a_wrong_start_towards_the_truth_by_at_most_two_steps(search):
    samples, f0_hz = vowel(250, noise_above(3500), GRID, seconds=5.2)
    cepstra = world_mel_cepstrum(samples, f0_hz.copy(), GRID, 24)
    for start_hz, best_hz in ((2000, 3000), (4500, 3500)):
        found_hz = search(samples, f0_hz, cepstra, GRID, np.full(len(f0_hz), start_hz + 100.0))
        assert set(found_hz) <= set(range(start_hz - 1000, start_hz + 1001, 500))
        assert np.mean(np.abs(found_hz - best_hz) <= 500) > 0.6
        assert abs(np.median(found_hz[1000:]) - best_hz) <= 500


@pytest.mark.parametrize("f0_hz", [90, 110, 160, 300])
@pytest.mark.parametrize(
    ("mvf_hz", "name", "lively"), [(1500, "u", False), (3500, "i", True), (5500, "a", True)]
)
def test_the_search_after_adaptive_leaves_a_right_value_alone(f0_hz, mvf_hz, name, lively):
    samples, track_hz = vowel(f0_hz, noise_above(mvf_hz), GRID, name, lively, seed=f0_hz)
    cepstra = world_mel_cepstrum(samples, track_hz.copy(), GRID, 24)
    from_truth_hz = cautious_search(samples, track_hz, cepstra, GRID, np.full(len(track_hz), float(mvf_hz)))
    assert np.abs(from_truth_hz - mvf_hz).max() <= 500
    assert np.median(np.abs(estimate_mvf(samples, track_hz, cepstra, GRID, "adaptive", True) - mvf_hz)) <= 250


def test_the_published_search_does_not_pull_a_low_voices_right_value_upwards():
    moves_hz = []
    for seed, name in enumerate("aiu"):
        samples, f0_hz = vowel(90, noise_above(3500), GRID, name, seconds=1.5, seed=seed)
        cepstra = world_mel_cepstrum(samples, f0_hz.copy(), GRID, 24)
        moves_hz.append(published_search(samples, f0_hz, cepstra, GRID, np.full(len(f0_hz), 3500.0)) - 3500)
    assert abs(np.mean(moves_hz)) < 250


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("search", [False, True])
@pytest.mark.parametrize("rate", [8000, 22050, 48000])
def test_odd_audio_stays_in_range(scheme, search, rate):
    grid = Grid.at(rate)
    rng = np.random.default_rng(0)
    square = np.sign(np.sin(np.arange(3000) / 9))
    for samples in (
        np.zeros(3000),
        np.ones(3000),
        square,
        1e-9 * square,
        square[:30],
        square[:1],
        square[:0],
    ):
        f0_hz = rng.choice([0, 10, 60, 200, 900, 6000], grid.frames(len(samples)))
        found_hz = estimate_mvf(samples, f0_hz, np.zeros((len(f0_hz), 13)), grid, scheme, search)
        assert np.array_equal(found_hz > 0, f0_hz > 0)
        assert ((found_hz >= 500) & (found_hz <= rate / 2))[f0_hz > 0].all()


@pytest.mark.parametrize("speaker", ["slt", "bdl"])
def test_adaptive_is_smooth_and_not_hoarse_on_real_speech(corpora, speaker):
    samples, _ = soundfile.read(min((corpora / f"arctic-{speaker}" / "wav").iterdir()))
    f0_hz = track_pitch(samples, GRID, "praat", 70, 350).f0_hz
    found_hz = unsearched(samples, f0_hz, "adaptive")
    assert 3500 < np.median(found_hz[f0_hz > 0]) < 7000
    assert np.abs(np.diff(found_hz))[(f0_hz[1:] > 0) & (f0_hz[:-1] > 0)].mean() < 300
