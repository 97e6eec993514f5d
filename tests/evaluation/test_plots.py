import io

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from hts_cli.evaluation import plots
from hts_cli.evaluation.canvas import COLOURS
from hts_cli.evaluation.statistics import Estimate
from hts_cli.grid import Grid

GRID = Grid.at(16000)
AWKWARD = "你好 a$b^$c \U00030000 \udcff"
pytestmark = pytest.mark.filterwarnings("error")


def pixels(png):
    return imread(io.BytesIO(png))[..., :3]


def coloured(png, colour):
    """Where the colour is, below the legend."""
    return np.abs(pixels(png)[40:] - to_rgb(colour)).max(axis=2) < 0.1


def test_the_mvf_lies_on_a_tone_of_its_frequency():
    tone = np.sin(2 * np.pi * 6000 * np.arange(16000) / 16000)
    bare = pixels(plots.plot_spectrogram(tone, GRID))[40:300, 500].sum(axis=1)
    marked = plots.plot_spectrogram(
        tone, GRID, mvf_hz=np.full(200, 6000), f0_hz=np.full(200, 100), title=AWKWARD
    )
    assert coloured(marked, COLOURS[1])[:, 500].argmax() == pytest.approx(bare.argmin(), abs=2)
    assert coloured(marked, COLOURS[0])[:, 500].any()


def test_unvoiced_frames_leave_a_gap():
    voiced = np.arange(300) // 100 != 1
    pictures = (
        (plots.plot_parameters(np.where(voiced, 5.0, -1e10), 0.005), COLOURS[0]),
        (
            plots.plot_f0(100.0 * voiced, 200.0 * voiced, 0.005, units=[(AWKWARD, 0, 90)], state_ends=[9]),
            COLOURS[1],
        ),
    )
    for png, colour in pictures:
        assert list(coloured(png, colour).any(axis=0)[[200, 520, 850]]) == [True, False, True]


def test_the_gmm_peaks_at_its_heavier_mean():
    png = plots.plot_gmm(
        np.array([0.2, 0.8]), np.array([0.2, 0.75]), np.full(2, 0.003), np.arange(10), candidates=[0]
    )
    _, columns = np.nonzero(coloured(png, COLOURS[0]))
    assert (columns[0] - columns.min()) / np.ptp(columns) == pytest.approx(0.75, abs=0.02)


@pytest.mark.parametrize(
    "draw",
    [
        lambda: plots.plot_spectrogram(np.zeros(3), GRID, f0_hz=np.zeros(1)),
        lambda: plots.plot_parameters(np.zeros((0, 25)), 0.005),
        lambda: plots.plot_parameters(
            np.tile([np.nan, np.inf, 3e38, 0, 1, 2, -1e10], (9, 1)).astype("f"), 0.005
        ),
        lambda: plots.plot_gmm(np.ones(1), np.zeros(1), np.full(1, 1e-4), np.zeros(20)),
        lambda: plots.plot_f0(np.zeros(5), None, 0.005),
        lambda: plots.plot_estimates([(AWKWARD, Estimate(1, 0, 2)), ("none", Estimate())], (-3, 3), "CCR"),
        lambda: plots.plot_likelihood({"mono": [], AWKWARD: [1.0]}),
        lambda: plots.plot_tones({"1": np.array([200, np.nan, 210])}, {"4": np.array([300, 200])}),
    ],
)
def test_degenerate_input_draws_without_a_warning(draw, caplog):
    assert pixels(draw()).std() > 0
    assert not caplog.records
