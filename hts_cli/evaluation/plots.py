"""Pictures of speech and of models, each as PNG bytes. Frame n is drawn at n x shift."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from hts_cli.dsp.frames import frame_length, next_power_of_two, windows_at
from hts_cli.evaluation.canvas import COLOURS, new_figure, png_bytes
from hts_cli.evaluation.fonts import drawable
from hts_cli.evaluation.statistics import Estimate
from hts_cli.evaluation.tables import printable, text_width
from hts_cli.grid import Grid
from hts_cli.network.schedule import LearningCurve

_MOST_COLUMNS = 1500  # more than a picture has pixels for
_MOST_LINES = 6
_MOST_NAMES = 150
_RANGE_DB = 70
_HARMONICS_RANGE_DB = 45
_HARMONICS_WINDOW_S = 0.05  # long enough to part the harmonics of a low voice


def draw_track(axes: Axes, values_hz: np.ndarray, shift_s: float, colour: str, label: str) -> None:
    """A line that breaks where the track is unvoiced. The dots keep a lone voiced frame visible."""
    times_s = np.arange(len(values_hz)) * shift_s
    shown = np.where(values_hz > 0, values_hz, np.nan)
    axes.plot(times_s, shown, ".-", color=colour, label=label, linewidth=1.3, markersize=1.5)


def legend_above(axes: Axes, *others: Axes) -> None:
    lines = [line for each in (axes, *others) for line in each.get_legend_handles_labels()[0]]
    if lines:
        axes.legend(
            handles=lines,
            ncols=len(lines),
            frameon=False,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            borderaxespad=0,
            columnspacing=1,
        )


def _spectrogram_db(samples: np.ndarray, grid: Grid, length: int, points: int) -> np.ndarray:
    """(bins, columns), under a window of `length` samples."""
    centres = np.linspace(0, len(samples), min(grid.frames(len(samples)) + 1, _MOST_COLUMNS)).astype(int)
    windows = windows_at(np.append(samples, 0), centres, length) * np.hanning(length)
    return np.asarray(20 * np.log10(np.abs(np.fft.rfft(windows, points)) + 1e-7).T)


def _draw_levels(axes: Axes, level_db: np.ndarray, range_db: float, end_s: float, top_hz: float) -> None:
    """The rows run from 0 Hz to `top_hz`."""
    top_db = max(level_db.max(), -60)
    shades = np.clip((top_db - level_db) * (255 / range_db), 0, 255).astype(np.uint8)
    half_row_hz = top_hz / (len(shades) - 1) / 2
    extent = (0, end_s, -half_row_hz, top_hz + half_row_hz)
    axes.imshow(
        np.dstack([shades] * 3), origin="lower", aspect="auto", extent=extent, interpolation="bilinear"
    )
    axes.set(xlim=(0, end_s), ylim=(0, top_hz))


def draw_spectrogram(axes: Axes, samples: np.ndarray, grid: Grid) -> None:
    length = frame_length(grid.rate)
    # Pre-emphasis, so that the upper band, where the MVF lies, is not lost in white.
    emphasised = samples - 0.95 * np.append(0, samples)[:-1]
    level_db = _spectrogram_db(emphasised, grid, length, next_power_of_two(length))
    _draw_levels(axes, level_db, _RANGE_DB, max(len(samples), 1) / grid.rate, grid.rate / 2)


def _draw_harmonics(axes: Axes, samples: np.ndarray, grid: Grid, top_hz: float) -> None:
    """A narrow-band spectrogram of the lowest frequencies."""
    length = round(_HARMONICS_WINDOW_S * grid.rate)
    points = next_power_of_two(length)
    bin_hz = grid.rate / points
    level_db = _spectrogram_db(samples, grid, length, points)[: int(top_hz / bin_hz) + 2]
    end_s = max(len(samples), 1) / grid.rate
    _draw_levels(axes, level_db, _HARMONICS_RANGE_DB, end_s, (len(level_db) - 1) * bin_hz)


def harmonics_top_hz(*f0_tracks_hz: np.ndarray) -> float:
    """High enough for all of these tracks, and for a second harmonic above most of their frames."""
    voiced_hz = np.concatenate([track[track > 0] for track in f0_tracks_hz])
    return float(max(2.5 * np.median(voiced_hz), 1.1 * voiced_hz.max())) if len(voiced_hz) else 500.0


def plot_spectrogram(
    samples: np.ndarray,
    grid: Grid,
    *,
    f0_hz: np.ndarray | None = None,
    mvf_hz: np.ndarray | None = None,
    title: str = "",
    f0_top_hz: float | None = None,
    size_in: tuple[float, float] = (10, 3.6),
) -> bytes:
    """The MVF is drawn over the whole band. F0 is drawn beneath, over the harmonics up to `f0_top_hz`.

    Both are 0 where unvoiced.
    """
    figure, axes = new_figure(size_in, title, "Time (s)", "Frequency (Hz)")
    draw_spectrogram(axes, samples, grid)
    if mvf_hz is not None:
        draw_track(axes, mvf_hz, grid.shift_s, COLOURS[1], "MVF")
    if f0_hz is not None:
        rows = figure.add_gridspec(2, 1, hspace=0.12)
        axes.set_subplotspec(rows[0])
        axes.set(xlabel="", xticks=[])
        pitch = figure.add_subplot(rows[1], xlabel="Time (s)", ylabel="Harmonics (Hz)")
        _draw_harmonics(pitch, samples, grid, f0_top_hz or harmonics_top_hz(f0_hz))
        draw_track(pitch, f0_hz, grid.shift_s, COLOURS[5], "F0")
        pitch.locator_params(axis="x", nbins=5, steps=[1, 2, 5])
    for each in figure.axes:
        each.locator_params(axis="y", nbins=5, steps=[1, 2, 5])  # ticks take most of the drawing time
    legend_above(*figure.axes)
    return png_bytes(figure)


def plot_parameters(values: np.ndarray, shift_s: float, *, title: str = "", unit: str = "") -> bytes:
    """(frames,) or (frames, dimensions): a few dimensions as lines, more as an image.

    Unvoiced log F0 (-1e10) and values that are not finite leave gaps.
    """
    matrix = values[:, None] if values.ndim == 1 else values
    shown = np.ma.masked_invalid(np.where(matrix > -1e9, matrix, np.nan).astype(float))
    end_s = max(len(matrix), 1) * shift_s
    if matrix.shape[1] <= _MOST_LINES or not shown.count():
        figure, axes = new_figure((10, 3.6), title, "Time (s)", unit)
        for dimension, column in enumerate(shown.T[:_MOST_LINES]):
            axes.plot(np.arange(len(column)) * shift_s, column, ".-", markersize=1.5, label=str(dimension))
        if matrix.shape[1] > 1:
            legend_above(axes)
    else:
        figure, axes = new_figure((10, 3.6), title, "Time (s)", "Dimension")
        shown = shown[:: -(-len(shown) // _MOST_COLUMNS)]
        # On one scale a cepstrum's c0 would leave every other row blank.
        spread = shown.std(axis=0)
        scores = (shown - shown.mean(axis=0)) / np.ma.where(spread > 1e-12, spread, 1)
        extent = (-shift_s / 2, end_s - shift_s / 2, -0.5, matrix.shape[1] - 0.5)
        image = axes.imshow(
            scores.T, "coolwarm", origin="lower", aspect="auto", extent=extent, interpolation="nearest"
        )
        image.set_clim(-3, 3)
        figure.colorbar(image, label="Deviations from the row's mean", fraction=0.07, pad=0.02)
    axes.set_xlim(0, end_s)
    return png_bytes(figure)


def draw_gmm(
    axes: Axes,
    weights: np.ndarray,
    means: np.ndarray,
    variances: np.ndarray,
    counts: np.ndarray,
    candidates: np.ndarray,
) -> None:
    if total := int(np.sum(counts)):
        heights = np.asarray(counts) * len(counts) / total
        edges = np.linspace(0, 1, len(counts) + 1)
        axes.stairs(heights, edges, fill=True, color="#c8ccd0", label=f"{total:,} examples")
    shares = np.linspace(0, 1, 501)
    column = shares[:, None]
    components = weights * np.exp(-((column - means) ** 2) / (2 * variances)) / np.sqrt(2 * np.pi * variances)
    axes.plot(shares, components, ":", color=COLOURS[0], linewidth=1)
    axes.plot(shares, components.sum(axis=1), color=COLOURS[0], label="GMM")
    if len(candidates):
        densities = np.interp(candidates, shares, components.sum(axis=1))
        axes.plot(candidates, densities, "o", color=COLOURS[1], label="Candidates", clip_on=False)
    axes.set(xlim=(0, 1), ylim=(0, None))
    legend_above(axes)


def plot_gmm(
    weights: np.ndarray,
    means: np.ndarray,
    variances: np.ndarray,
    counts: np.ndarray,
    *,
    title: str = "",
    candidates: Sequence[float] = (),
) -> bytes:
    """A unit's unvoiced share: the GMM over `counts` in equal bins of 0..1, and candidate change points."""
    figure, axes = new_figure((7, 4), title, "Unvoiced share of the unit", "Density")
    draw_gmm(axes, weights, means, variances, counts, np.asarray(candidates))
    return png_bytes(figure)


def plot_f0(
    made_hz: np.ndarray,
    natural_hz: np.ndarray | None,
    shift_s: float,
    *,
    units: Sequence[tuple[str, int, int]] = (),
    state_ends: Sequence[int] | np.ndarray = (),
    title: str = "",
) -> bytes:
    """`units` are (name, first frame, exclusive end); `state_ends` are exclusive ends too."""
    end_s = max(len(made_hz), 1 if natural_hz is None else len(natural_hz), 1) * shift_s
    figure, axes = new_figure((min(max(10, 4 * end_s), 30), 4), title, "Time (s)", "F0 (Hz)")
    full_height = axes.get_xaxis_transform()
    for ends, colour in ((state_ends, "#e4e6e8"), ([end for _, _, end in units], "#80868b")):
        times_s = (np.asarray(ends) - 0.5) * shift_s
        axes.vlines(times_s, 0, 1, transform=full_height, colors=colour, linewidth=0.7, zorder=1)
    for index, (name, start, end) in enumerate(units if len(units) <= _MOST_NAMES else ()):
        # Two rows, so that the names of short neighbours do not collide.
        middle_s = (start + end - 1) / 2 * shift_s
        height = 0.95 - 0.06 * (index % 2)
        axes.text(middle_s, height, name, transform=full_height, ha="center", va="center", clip_on=True)
    if natural_hz is not None:
        draw_track(axes, natural_hz, shift_s, "#202124", "Natural")
    draw_track(axes, made_hz, shift_s, COLOURS[1], "Generated")
    low, high = axes.get_ylim()
    axes.set(xlim=(0, end_s), ylim=(low, high + 0.18 * (high - low)))
    legend_above(axes)
    return png_bytes(figure)


def plot_likelihood(stages: Mapping[str, Sequence[float]], *, title: str = "") -> bytes:
    """The log-likelihood a frame after each pass, the stages one after another."""
    figure, axes = new_figure((10, 3.4), title, "Pass", "Log-likelihood a frame")
    done = 0
    for name, values in stages.items():
        if len(values):
            axes.plot(done + 1 + np.arange(len(values)), values, "o-", markersize=4, label=name)
            done += len(values)
    axes.locator_params(axis="x", integer=True)
    axes.grid(axis="y", color="#e4e6e8")
    legend_above(axes)
    return png_bytes(figure)


def plot_tones(
    voice: Mapping[str, np.ndarray], speaker: Mapping[str, np.ndarray], *, unit: str = "Hz"
) -> bytes:
    """Each tone's mean contour, at equal steps through the final, side by side on one scale."""
    tones = sorted({*voice, *speaker})
    figure, axes = new_figure((10, 3.4), "Mean tone contours", "", f"F0 ({unit})")
    for name, contours, colour in (("Speaker", speaker, "#202124"), ("Voice", voice, COLOURS[1])):
        for count, (tone, contour) in enumerate(contours.items()):
            places = tones.index(tone) + np.linspace(-0.4, 0.4, len(contour))
            axes.plot(places, contour, ".-", color=colour, label=None if count else name)
    for index in range(1, len(tones)):
        axes.axvline(index - 0.5, color="#c8ccd0", linewidth=0.7)
    axes.set_xticks(range(len(tones)), [f"Tone {tone}" for tone in tones])
    legend_above(axes)
    return png_bytes(figure)


def plot_estimates(
    estimates: Sequence[tuple[str, Estimate]],
    scale: tuple[float, float],
    label: str,
    *,
    neutral: float | None = None,
    title: str = "",
) -> bytes:
    """A named row for each figure and its interval, with a line at the value that means no difference.

    An interval that passes an end of the scale is cut there, with an arrowhead.
    """
    names = [drawable(printable(name)) for name, _ in estimates]
    left_in = 0.3 + 0.095 * max(map(text_width, names), default=0)
    figure, axes = new_figure((6 + left_in, 1.2 + 0.4 * len(names)), title, label, "", left_in=left_in)
    if neutral is not None:
        axes.axvline(neutral, color="#80868b", linestyle="--", linewidth=1)
    for row, (_, estimate) in enumerate(estimates):
        if estimate.low is not None and estimate.high is not None:
            low, high = np.clip([estimate.low, estimate.high], *scale)
            axes.plot([low, high], [row, row], color=COLOURS[0])
            for end, mark in (
                (low, "<" if estimate.low < low else "|"),
                (high, ">" if estimate.high > high else "|"),
            ):
                axes.plot(end, row, mark, color=COLOURS[0], markersize=9)
        if estimate.value is not None:
            axes.plot(estimate.value, row, "o", color=COLOURS[0])
    axes.set_yticks(range(len(names)), names)
    margin = 0.02 * (scale[1] - scale[0])  # for the marks at its ends
    axes.set(xlim=(scale[0] - margin, scale[1] + margin), ylim=(len(names) - 0.4, -0.6))
    axes.grid(axis="x", color="#e4e6e8")
    return png_bytes(figure)


def plot_curve(curve: LearningCurve) -> bytes:
    figure, axes = new_figure((10, 3.4), "", "Updates", "Loss")
    axes.plot(curve.updates[1:], curve.training[1:], "o-", markersize=4, label="Training sentences")
    axes.plot(curve.updates, curve.held_out, "o-", markersize=4, label="Sentences kept aside")
    axes.grid(axis="y", color="#e4e6e8")
    axes.legend(frameon=False)
    return png_bytes(figure)
