"""What each stage reads and writes. Make holds the order; this is how a stage knows that it is up to date."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Stage:
    """`settings` are keys or whole sections. In paths, {labels} is `work.label_folder`."""

    command: str
    runner: str  # module:function, imported only if the stage has to run
    needs: tuple[str, ...]
    settings: tuple[str, ...]
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]


_LISTS = ("lists/train.list", "lists/test.list")
_FEATURES = tuple(f"features/*.{kind}" for kind in ("mgc", "lf0", "f0c", "bap", "mvf"))
_STREAMS = ("unit", "states", "f0.model", "excitation")
_FLOORS = ("train.variance_floor", "train.weight_floor")
_PASSES = (*_STREAMS, *_FLOORS, "train.drift_s")
_TEXT = ("text", "unit")


def _model(
    command: str, runner: str, name: str, before: str, settings: tuple[str, ...], *inputs: str
) -> Stage:
    return Stage(command, runner, (before,), settings, (f"models/{before}/*", *inputs), (f"models/{name}/*",))


def _round(number: int, statistics: str) -> dict[str, Stage]:
    trees, tied = f"cluster{number}", f"tied{number}"
    return {
        trees: _model(
            f"cluster --round {number}",
            "cluster:run",
            trees,
            statistics,
            ("cluster", *_FLOORS),
            "questions/questions.hed",
        ),
        tied: _model(
            f"train --stage tied --round {number}", "train:tied", tied, trees, (*_PASSES, "train.tied_passes")
        ),
    }


STAGES = {
    "prepare": Stage(
        "prepare",
        "prepare:run",
        (),
        ("corpus", *_TEXT),
        (),
        (*_LISTS, "lists/recordings.json", "labels/prepare/*", "questions/questions.hed"),
    ),
    "extract": Stage(
        "extract",
        "features:extract",
        ("prepare",),
        ("audio", "spectrum", "f0.tracker", "f0.floor_hz", "f0.ceiling_hz", "excitation"),
        ("lists/recordings.json",),
        _FEATURES[:4],
    ),
    "estimate-mvf": Stage(
        "estimate-mvf",
        "features:estimate_mvf",
        ("extract",),
        ("mvf", "excitation"),
        _FEATURES[:2],
        _FEATURES[4:],
    ),
    "align": Stage(
        "train --stage align",
        "align:run",
        ("extract",),
        ("align", *_TEXT),
        (*_LISTS, "labels/prepare/*", _FEATURES[0]),
        tuple(f"labels/align/{folder}*" for folder in ("", "phone/", "state/", "textgrid/")),
    ),
    "segment-nif": Stage(
        "segment-nif",
        "nif:run",
        ("align",),
        ("nif", "unit"),
        ("labels/align/*", _FEATURES[1]),
        ("labels/nif/*",),
    ),
    "mono": Stage(
        "train --stage mono",
        "train:mono",
        ("align",),
        (*_PASSES, "f0.fill", "f0.init", "train.mono_passes"),
        (*_LISTS, "{labels}/*.lab", *_FEATURES),
        ("models/mono/*",),
    ),
    "full": _model("train --stage full", "train:untied", "full", "mono", ()),
    **_round(1, "full"),
    "untied": _model("train --stage untied", "train:untied", "untied", "tied1", ()),
    **_round(2, "untied"),
    "gv": _model("train --stage gv", "gv:run", "gv", "tied2", ("smoothing",), "questions/questions.hed"),
    "fit-uv-gmm": Stage(
        "fit-uv-gmm",
        "voice:fit_uv_gmm",
        ("align",),
        ("voicing", "unit"),
        (_LISTS[0], "{labels}/*.lab", _FEATURES[1]),
        ("models/voicing/*",),
    ),
    "voice": Stage(
        "export",
        "voice:assemble",
        ("gv",),
        ("synthesis", "smoothing", "voicing", *_TEXT),
        ("models/tied2/*", "models/gv/*", "models/voicing/*"),
        ("voice/*",),
    ),
    "export": Stage("export", "voice:export", ("voice",), (), ("voice/*",), ("voice.htsvoice",)),
    "synthesize": Stage(
        "synthesize",
        "synthesize:run",
        ("voice",),
        (),
        (_LISTS[1], "voice/*", "{labels}/*.lab", *_FEATURES),
        ("gen/*", "gen/timed/*", "gen/copy/*"),
    ),
    "evaluate": Stage(
        "evaluate",
        "evaluate:run",
        ("synthesize",),
        (),
        ("gen/*", "gen/timed/*", "gen/copy/*", "voice/*", "skipped.tsv"),
        ("eval/metrics.json", "eval/tallies.json", "eval/report.html"),
    ),
}
