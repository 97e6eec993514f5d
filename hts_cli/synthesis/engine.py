"""Voices to and from the form that hts_engine plays."""

import re

import numpy as np

from hts_cli import config
from hts_cli.errors import DataError
from hts_cli.formats.htsvoice import HtsVoice, Model, Stream
from hts_cli.formats.trees import Forest, Tree
from hts_cli.grid import Grid
from hts_cli.model.voice import Part, Voice, gv_name
from hts_cli.settings import Settings, Synthesis
from hts_cli.synthesis.excitation import aperiodicity_taps, mvf_taps
from hts_cli.synthesis.generation import gv_strength

ENGLISH_LABELS = "HTS_TTS_ENG"
_OUR_LABELS = re.compile(r"HTS_CLI_(MANDARIN)_(INITIAL-FINAL|SYLLABLE|NIF)")
# A .htsvoice has no settings: it is played as hts_engine would play it.
_AS_THE_ENGINE = Synthesis(gv_weight=1.0, f0_gv_weight=1.0, postfilter=0.0)


def _model(part: Part) -> Model:
    columns = [part.mean, part.variance, *([] if part.voiced_weight is None else [part.voiced_weight])]
    return Model(part.forest, np.column_stack(columns))


def _gv_model(voice: Voice, name: str) -> Model | None:
    """The engine always goes all the way to its target, so a weaker GV is exported as a lower target.

    The format has no postfilter, so the variance that ours adds goes into the target too.
    """
    part, strength = voice.parts.get(gv_name(name)), gv_strength(name, voice.settings.synthesis)
    if part is None or not strength:
        return None
    scale = (
        np.ones(part.mean.shape[1])
        if part.generated_share is None
        else part.generated_share ** (1 - strength)
    )
    scale[2:] *= (1 + voice.settings.synthesis.postfilter) ** 2
    return _model(Part(part.forest, part.mean * scale, part.variance * scale**2))


def _low_pass(voice: Voice) -> Stream:
    """Each leaf's MVF or aperiodicity as filter taps. Pulses get one tap, as Festival needs three streams."""
    forest = Forest((), (Tree(np.empty((0, 3), np.int32)),) * voice.states)
    taps = np.ones((voice.states, 1))
    if "lpf" in voice.parts:
        part, windows = voice.parts["lpf"], voice.windows["lpf"]
        return Stream("LPF", part.mean.shape[1] // len(windows), False, windows, _model(part))
    if "mvf" in voice.parts:
        forest, taps = voice.parts["mvf"].forest, mvf_taps(voice.parts["mvf"].mean[:, 0], voice.grid)
    elif "bap" in voice.parts:
        forest, taps = (
            voice.parts["bap"].forest,
            aperiodicity_taps(voice.parts["bap"].mean[:, :5], voice.grid),
        )
    return Stream("LPF", taps.shape[1], False, ((1.0,),), _model(Part(forest, taps, np.ones_like(taps))))


def to_htsvoice(voice: Voice) -> HtsVoice:
    streams = []
    for name, title, option in (("mgc", "MCP", f"ALPHA={voice.alpha}"), ("lf0", "LF0", "")):
        part, windows = voice.parts[name], voice.windows[name]
        width = part.mean.shape[1] // len(windows)
        streams.append(
            Stream(title, width, name == "lf0", windows, _model(part), _gv_model(voice, name), option)
        )
    language = voice.settings.text.language
    labels = ENGLISH_LABELS if language == "english" else f"HTS_CLI_{language}_{voice.settings.unit_in_force}"
    grid, duration = voice.grid, _model(voice.parts["dur"])
    return HtsVoice(
        grid.rate,
        grid.shift,
        voice.states,
        labels.upper(),
        voice.gv_off,
        duration,
        (*streams, _low_pass(voice)),
    )


def left_behind(voice: Voice) -> list[str]:
    """What the voice does that its `.htsvoice` cannot."""
    options, notes = voice.settings.synthesis, []
    if voice.gmms and options.uv_gmm:
        notes.append("the U/V GMMs (each state is voiced or not by its own weight)")
    if voice.windows.keys() & {"mvf", "bap"}:
        notes.append("the excitation's smooth trajectory (each state has a fixed filter)")
    postfilter = 0 if _gv_model(voice, "mgc") else options.postfilter
    flags = {"-b": (postfilter, 0), "-r": (options.rate, 1), "-fm": (options.pitch_shift, 0)}
    words = " ".join(f"{flag} {value:g}" for flag, (value, neutral) in flags.items() if value != neutral)
    return notes + [f"synthesis settings (give hts_engine {words})"] * bool(words)


def _part(model: Model) -> Part:
    width = model.leaves.shape[1] // 2
    weight = model.leaves[:, -1] if model.leaves.shape[1] % 2 else None
    return Part(model.forest, model.leaves[:, :width], model.leaves[:, width : 2 * width], weight)


def _settings(label_format: str) -> Settings:
    """Labels of an unknown format count as a custom language whose files are missing."""
    changes = {"text.language": "english" if label_format == ENGLISH_LABELS else "custom"}
    if found := _OUR_LABELS.fullmatch(label_format):
        changes = {"text.language": found[1], "unit": found[2]}
    return config.updated(Settings(synthesis=_AS_THE_ENGINE), changes, label_format)


def from_htsvoice(stored: HtsVoice, where: object) -> Voice:
    spectrum, log_f0, *low_pass = stored.streams
    options = dict(re.findall(r"(\w+)=(-?\d*\.?\d+)", spectrum.option))
    if float(options.get("GAMMA", 0)):
        raise DataError(
            where, "is an MGC-LSP voice (GAMMA is not 0)", "Only mel-cepstral voices can be played"
        )
    alpha = float(options.get("ALPHA", 0))
    odd_taps = all(stream.width % 2 for stream in low_pass)
    if spectrum.width < 2 or spectrum.is_msd or log_f0.width != 1 or not odd_taps or not 0 <= alpha < 1:
        fix = "It needs a mel-cepstrum, one log F0 and, if a third stream, an odd number of filter taps"
        raise DataError(where, "has streams that hts_engine does not play", fix)
    parts, windows = {"dur": _part(stored.duration)}, {}
    for name, stream in zip(("mgc", "lf0", "lpf"), stored.streams, strict=False):
        parts[name], windows[name] = _part(stream.model), stream.windows
        if stream.gv:
            parts[gv_name(name)] = _part(stream.gv)
    grid = Grid(stored.rate, stored.shift)
    return Voice(grid, alpha, _settings(stored.label_format), windows, parts, stored.gv_off)
