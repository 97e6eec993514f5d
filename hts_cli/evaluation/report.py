"""A build's report: one HTML page that holds its own audio and pictures."""

import base64

from hts_cli.evaluation import plots
from hts_cli.evaluation.advice import advise, typical_scores, verdict
from hts_cli.evaluation.findings import Report, Sample
from hts_cli.evaluation.metrics import METRICS
from hts_cli.evaluation.network_section import NetworkFindings
from hts_cli.evaluation.pages import render_page
from hts_cli.evaluation.statistics import Estimate
from hts_cli.formats.audio import wav_bytes
from hts_cli.grid import Grid
from hts_cli.system.workers import Workers

_QUESTIONS_SHOWN = 10


def _embedded(data: bytes, kind: str = "image/png") -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def _panels(grid: Grid, sample: Sample) -> list[dict[str, str]]:
    named = {"Natural": sample.natural, "Copy synthesis": sample.copy, "Synthetic": sample.synthetic}
    renditions = {title: rendition for title, rendition in named.items() if rendition is not None}
    top_hz = plots.harmonics_top_hz(*(rendition.f0_hz for rendition in renditions.values()))
    panels = []
    for title, each in renditions.items():
        picture = plots.plot_spectrogram(
            each.samples, grid, f0_hz=each.f0_hz, mvf_hz=each.mvf_hz, f0_top_hz=top_hz, size_in=(5, 4.2)
        )
        audio = wav_bytes(each.samples, grid.rate)
        panels.append({"title": title, "audio": _embedded(audio, "audio/wav"), "picture": _embedded(picture)})
    return panels


def _network_values(network: NetworkFindings, grid: Grid) -> dict[str, object]:
    audio = {
        u: _embedded(wav_bytes(samples, grid.rate), "audio/wav")
        for u, samples in network.tree_samples.items()
    }
    return {
        "metrics": METRICS,
        "tree_audio": audio,
        "curve_picture": _embedded(plots.plot_curve(network.curve)),
    }


def render_report(report: Report, workers: Workers | None = None) -> str:
    typical = typical_scores(report)
    advice = advise(report)
    scores = [
        (metric, report.scores[name], report.intervals.get(name, Estimate()), typical.get(name))
        for name, metric in METRICS.items()
        if report.scores.get(name) is not None
    ]
    trees = [
        (tree, sorted(tree.questions, key=lambda asked: (-asked[1], asked[0]))[:_QUESTIONS_SHOWN])
        for tree in report.trees
    ]
    panels = (workers or Workers()).processes(_panels, report.grid, report.samples)
    likelihoods = {stage: values for stage, values in report.likelihoods.items() if len(values)}
    return render_page(
        "report.html",
        report=report,
        advice=advice,
        verdict=verdict(report, advice),
        has_usual=bool(typical),
        scores=scores,
        samples=list(zip(report.samples, panels, strict=True)),
        likelihoods=likelihoods,
        likelihood_picture=likelihoods and _embedded(plots.plot_likelihood(likelihoods)),
        tone_picture=report.tone_contours_hz and _embedded(plots.plot_tones(*report.tone_contours_hz)),
        trees=trees,
        **(_network_values(report.network, report.grid) if report.network else {}),
    )
