"""The one table of streams. A stream is one kind of value that every frame has, and the suffix of its files.

Code that works on one stream names it by its constant here. Code that works on all of them asks the table
what each is like.
"""

import math
import re
from dataclasses import dataclass

from hts_cli.errors import UsageError
from hts_cli.settings import USUAL_WINDOWS, Settings, Streams

MGC, LF0, F0C, MVF, BAP, LPF, DURATION = "mgc", "lf0", "f0c", "mvf", "bap", "lpf", "dur"
UNVOICED = -1e10  # the log F0 of an unvoiced frame, as in HTS
MOST_WINDOWS, LONGEST_WINDOW = 8, 21
_TAP_SIZES = (0.01, 10)  # the range of a window's largest coefficient
_ROUNDING = 1e-3  # how far a window's sum may be from 0, against the sum of its coefficients' sizes

Windows = tuple[tuple[float, ...], ...]  # the static window, then each delta's; all are centred on the frame


@dataclass(frozen=True)
class StreamSpec:
    name: str
    title: str  # in messages, metrics and the names of settings, as in `cluster.f0_leaves`
    width: int | None = None  # values in a frame; None where the settings or a voice's file decide
    unvoiced: float | None = None  # what an unvoiced frame holds; None if it holds a real value
    never_voiced: float = 0.0  # stands in for the missing values of an utterance with no voiced frame
    carries_voicing: bool = False  # its states say whether they are voiced
    has_gv: bool = False
    excitation: str | None = None  # the `excitation.model` that this stream drives
    analyser: str | None = None  # its function in `analysis/analysers.py`
    stage: str | None = None  # the stage that analyses it
    rests_on: tuple[str, ...] = ()  # the streams that its analyser reads
    settings: tuple[str, ...] = ()  # the keys of the settings that its analyser reads


_PITCH_SETTINGS = (
    "audio.rate",
    "audio.shift_s",
    "audio.level_db",
    "features.thinned",
    "f0.tracker",
    "f0.floor_hz",
    "f0.ceiling_hz",
)
_TABLE = (
    StreamSpec(
        LF0,
        "f0",
        width=1,
        unvoiced=UNVOICED,
        never_voiced=math.log(150),
        carries_voicing=True,
        has_gv=True,
        analyser="pitch",
        stage="extract",
        settings=_PITCH_SETTINGS,
    ),
    StreamSpec(F0C, "pitch candidates", width=5, analyser="pitch", stage="extract", settings=_PITCH_SETTINGS),
    StreamSpec(
        MGC,
        "spectrum",
        has_gv=True,
        analyser="spectrum",
        stage="extract",
        rests_on=(LF0,),
        settings=("spectrum.method", "spectrum.order", "spectrum.gamma"),
    ),
    StreamSpec(
        BAP,
        "excitation",
        width=5,
        unvoiced=0.0,
        never_voiced=-6.0,
        excitation="mixed",
        analyser="band_aperiodicity",
        stage="extract",
        rests_on=(LF0,),
    ),
    StreamSpec(
        MVF,
        "excitation",
        width=1,
        unvoiced=0.0,
        never_voiced=4000.0,
        excitation="two-band",
        analyser="maximum_voiced_frequency",
        stage="estimate-mvf",
        rests_on=(LF0, MGC),
        settings=("features.thinned", "mvf.scheme", "mvf.search"),
    ),
    StreamSpec(LPF, "low-pass filter"),  # only in a voice read from a `.htsvoice`
    StreamSpec(DURATION, "duration"),  # one vector for each unit, not for each frame
)
STREAMS = {spec.name: spec for spec in _TABLE}  # each after those that it rests on
ANALYSED = tuple(spec.name for spec in _TABLE if spec.analyser)
EXCITATION_STREAMS = {spec.excitation: spec.name for spec in _TABLE if spec.excitation}


def analysed_by(stage: str) -> list[str]:
    return [spec.name for spec in _TABLE if spec.stage == stage]


def width_of(name: str, settings: Settings) -> int:
    """Of an analysed stream."""
    return STREAMS[name].width or settings.spectrum.order + 1


def modelled_streams(settings: Settings) -> list[str]:
    """The streams that a voice with these settings generates, in the order of its observation vector."""
    excitation = EXCITATION_STREAMS.get(settings.excitation.model)
    return [MGC, LF0, excitation] if excitation else [MGC, LF0]


def extracted_streams(settings: Settings) -> list[str]:
    """Those that `extract` analyses in a build. An excitation's is left out unless the voice models it."""
    modelled = modelled_streams(settings)
    return [name for name in analysed_by("extract") if name in modelled or not STREAMS[name].excitation]


def weight_of(name: str, settings: Settings) -> float:
    """The power to which a modelled stream's density is raised. At 0 it is trained, but has no say in the alignment."""
    return float(getattr(settings.streams, f"{STREAMS[name].title}_weight"))


def windows_of(name: str, settings: Settings) -> Windows:
    """Of a modelled stream."""
    key = f"{STREAMS[name].title}_windows"
    return parse_windows(getattr(settings.streams, key), f"streams.{key}")


def _delta_window(taps: tuple[float, ...]) -> tuple[float, ...]:
    """With its middle moved by what rounding has left of its sum. Raises ValueError with the cause."""
    if len(taps) % 2 == 0 or not 3 <= len(taps) <= LONGEST_WINDOW:
        raise ValueError(
            f"has a delta window of length {len(taps)}, not an odd length from 3 to {LONGEST_WINDOW}"
        )
    if not _TAP_SIZES[0] <= max(map(abs, taps)) <= _TAP_SIZES[1]:
        raise ValueError("has a window whose largest coefficient is not from {} to {}".format(*_TAP_SIZES))
    if abs(sum(taps)) > _ROUNDING * sum(map(abs, taps)):
        raise ValueError(f"has a delta window whose coefficients add up to {sum(taps):g}, not to 0")
    middle = len(taps) // 2
    return (*taps[:middle], round(taps[middle] - math.fsum(taps), 12), *taps[middle + 1 :])


def parse_windows(text: str, where: object) -> Windows:
    """Semicolons part the windows, and commas or spaces their coefficients. A YAML list of lists is read too."""
    fix = f"Write the static window and then each delta's coefficients, with no count, as in {USUAL_WINDOWS}"
    rows = [re.findall(r"[^\s,\[]+", row) for row in re.split(r"[;\]]", text)]
    try:
        static, *deltas = (tuple(map(float, row)) for row in rows if row)
    except ValueError:
        raise UsageError(where, f"cannot be {text[:60]!r}", fix) from None
    try:
        if static != (1,):
            raise ValueError("does not start with the static window, which is 1")
        if not all(math.isfinite(tap) for taps in deltas for tap in taps):
            raise ValueError("has a coefficient that is not a number")
        if len(deltas) >= MOST_WINDOWS or len(set(deltas)) < len(deltas):
            raise ValueError(f"has one window twice, or more than {MOST_WINDOWS}")
        return (static, *map(_delta_window, deltas))
    except ValueError as error:
        raise UsageError(where, str(error), fix) from None


def check_streams(settings: Settings) -> None:
    """Refuses settings of the streams that are wrong, or that do not go with the others."""
    modelled = modelled_streams(settings)
    for name in modelled:
        windows_of(name, settings)
    if not any(weight_of(name, settings) for name in modelled):
        cause = "all have the weight 0, so nothing would align the states with the speech"
        raise UsageError("streams", cause, "Set streams.spectrum_weight=1")
    if settings.spectrum.gamma and settings.model == "network":
        cause = f"learns mel-cepstra, and not the MGC-LSP of spectrum.gamma={settings.spectrum.gamma}"
        raise UsageError("model=network", cause, "Set model=trees, or spectrum.gamma=0 and no MGC-LSP base")
    for key in ("excitation_weight", "excitation_windows"):
        is_set = getattr(settings.streams, key) != getattr(Streams(), key)
        if is_set and settings.excitation.model not in EXCITATION_STREAMS:
            cause = f"is not used, as excitation.model={settings.excitation.model} has no stream"
            raise UsageError(f"streams.{key}", cause, f"Set it to {getattr(Streams(), key)}")
