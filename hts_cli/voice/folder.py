"""A voice as a folder of YAML, `.npz` and tree text, or as a zip of that folder."""

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from hts_cli import config
from hts_cli.errors import DataError
from hts_cli.formats.arrays import read_arrays, write_arrays
from hts_cli.formats.decoding import Hint, read_text
from hts_cli.formats.files import file_names, write_text
from hts_cli.formats.notices import NOTICE_FILE, joined, read_notices
from hts_cli.formats.trees import DeferredForest, Forest, format_forest, parse_forest
from hts_cli.formats.voice_folders import HEADER, is_zip
from hts_cli.formats.yaml_files import read_yaml
from hts_cli.formats.zips import check_expansion, zip_bytes
from hts_cli.grid import Grid
from hts_cli.network import storage
from hts_cli.settings import Settings
from hts_cli.streams import DURATION, EXCITATION_STREAMS, LF0, MGC, STREAMS, windows_of
from hts_cli.text.languages import language_of
from hts_cli.version import __version__
from hts_cli.voice.label_fit import stored_scheme, with_stored_scheme
from hts_cli.voice.record import ClusteredPdfs, Voice, gv_name
from hts_cli.voicing.gmm import Gmm

FORMAT = 3
_VOICING = "voicing.npz"
_TEXT_FILES = {"text.lexicon": "lexicon.txt", "text.phone_set": "phone_set.yaml", "text.rules": "rules.txt"}
_ALWAYS_LISTED = ("text.lexicon", "text.phone_set")  # a header of any format that lacks these is cut off
_GMM_FIELDS = ("weights", "means", "variances", "histogram")
_STREAMS = [[MGC, LF0], *([MGC, LF0, name] for name in EXCITATION_STREAMS.values())]
_AGAIN = "Copy or build the voice again"


def write_clustered(folder: Path, name: str, pdfs: ClusteredPdfs) -> None:
    write_text(folder / f"{name}.tree", format_forest(pdfs.forest, name))
    arrays = {key: value for key, value in vars(pdfs).items() if isinstance(value, np.ndarray)}
    write_arrays(folder / f"{name}.npz", {key: value.astype("<f4") for key, value in arrays.items()})


def read_clustered(folder: Path, name: str, may_defer: bool = False) -> ClusteredPdfs:
    trees = folder / f"{name}.tree"
    leaves = folder / f"{name}.npz"
    text = read_text(trees)
    arrays = read_arrays(leaves)
    mean = arrays.get("mean", np.empty(0))
    variance = arrays.get("variance", np.empty(0))
    forest: Forest = DeferredForest(text, trees)
    if not (may_defer and mean.shape[:1] == (forest.leaves,)):
        forest = parse_forest(text, trees)
    shapes = {"mean": mean.shape, "variance": mean.shape, "voiced_weight": mean.shape[:1]}
    shapes["generated_share"] = mean.shape[1:]
    sound = all(
        a.shape == shapes.get(k) and a.dtype == "<f4" and np.isfinite(a).all() for k, a in arrays.items()
    )
    if not (
        sound and mean.ndim == variance.ndim == 2 and len(mean) == forest.leaves and (variance > 0).all()
    ):
        raise DataError(leaves, f"is damaged, or does not fit {trees.name}", _AGAIN)
    return ClusteredPdfs(forest, **arrays)


def write_gmms(path: Path, gmms: dict[str, Gmm]) -> None:
    tables = {name: np.array([getattr(gmm, name) for gmm in gmms.values()], "<f4") for name in _GMM_FIELDS}
    write_arrays(path, {"keys": np.array(list(gmms), str), **tables})


def read_gmms(path: Path) -> dict[str, Gmm]:
    arrays = read_arrays(path)
    keys, *tables = (arrays.get(name, np.empty(())) for name in ("keys", *_GMM_FIELDS))
    if keys.shape == (0,):
        return {}
    weights, means, variances, _ = tables
    sound = all(t.ndim == 2 and t.shape[:1] == keys.shape and t.dtype == "<f4" and t.size for t in tables)
    if not (sound and weights.shape == means.shape == variances.shape and np.min([weights, variances]) > 0):
        raise DataError(path, "is damaged", _AGAIN)
    return {str(key): Gmm(*rows) for key, *rows in zip(keys, *tables, strict=True)}


def write_voice(voice: Voice, folder: Path) -> None:
    """Nothing in it depends on where or when it was built."""
    flat = config.as_flat(voice.settings)
    settings = {key: value for key, value in flat.items() if not key.startswith(("corpus.", "features."))}
    settings["base"] = settings["gv.questions"] = None  # paths on the machine that built it
    written = {HEADER, _VOICING, *(f"{name}.{kind}" for name in voice.clustered for kind in ("tree", "npz"))}
    for key, name in _TEXT_FILES.items():
        if settings[key]:
            write_text(
                folder / name, read_text(Path(settings[key]), Hint(language_of(voice.settings).iso_code))
            )
            settings[key] = name
            written.add(name)
    if voice.notice:
        write_text(folder / NOTICE_FILE, voice.notice)
        written.add(NOTICE_FILE)
    for name, pdfs in voice.clustered.items():
        write_clustered(folder, name, pdfs)
    write_gmms(folder / _VOICING, dict(voice.gmms))
    if voice.network:
        storage.write_network(voice.network, folder)
        written |= {storage.WEIGHTS, storage.QUESTIONS}
    settings["model"] = "network" if voice.network else "trees"
    header = {
        "format": FORMAT,
        "version": __version__,
        "rate": voice.rate,
        "shift": voice.grid.shift,
        "alpha": voice.alpha,
        "streams": list(voice.windows),
        "gv": [name for name in voice.windows if gv_name(name) in voice.clustered],
        "gv_off": list(voice.gv_off),
        "labels": stored_scheme(voice),
        "settings": settings,
    }
    write_text(folder / HEADER, yaml.safe_dump(header, sort_keys=False))
    optional = (*_TEXT_FILES.values(), storage.QUESTIONS, NOTICE_FILE)
    for stale in folder.iterdir():
        if stale.name not in written and (stale.suffix in (".tree", ".npz") or stale.name in optional):
            stale.unlink()


def zipped_voice(voice: Voice) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        write_voice(voice, Path(folder))
        return zip_bytes({path.name: path.read_bytes() for path in Path(folder).iterdir()})


def _header(folder: Path) -> dict[str, Any]:
    path = folder / HEADER
    if is_zip(folder):
        check_expansion(folder)
    if HEADER not in file_names(folder):
        raise DataError(
            folder, f"is not a voice: it has no {HEADER}", "Give WORK/voice, a .zip or a .htsvoice"
        )
    header = read_yaml(path)
    header = header if isinstance(header, dict) else {}
    if isinstance(header.get("format"), int) and header["format"] > FORMAT:
        cause = f"is a voice of format {header['format']}, newer than this release's {FORMAT}"
        raise DataError(folder, cause, "Upgrade hts-cli")
    try:
        settings = header["settings"] = config.flatten(header["settings"])
        sound = (
            header["format"] in range(1, FORMAT + 1)
            and all(isinstance(header[key], int) for key in ("rate", "shift"))
            and 8000 <= header["rate"] <= 48000
            and 8 <= header["shift"] <= 1000
            and 0 <= header["alpha"] < 1
            and header["streams"] in _STREAMS
            and set(header["gv"]) <= set(header["streams"])
            and all(isinstance(pattern, str) for pattern in header["gv_off"])
            and all(key in settings for key in _ALWAYS_LISTED)
            and all(settings.get(key) in (None, name) for key, name in _TEXT_FILES.items())
        )
    except (AttributeError, KeyError, TypeError):
        sound = False
    if not sound:
        raise DataError(path, "is cut off or damaged", _AGAIN)
    return header


def _fits(voice: Voice, name: str) -> bool:
    pdfs = voice.clustered[name]
    gv = voice.clustered.get(gv_name(name))
    width, rest = divmod(pdfs.mean.shape[1], len(voice.windows[name]))
    return (
        pdfs.forest.states == voice.states
        and (width, rest) == (STREAMS[name].width or max(width, 2), 0)
        and (pdfs.voiced_weight is not None) == STREAMS[name].carries_voicing
        and (gv is None or gv.mean.shape[1] == width)
    )


def read_settings(folder: Path) -> Settings:
    return config.stored_settings(_header(folder)["settings"], folder / HEADER)


def read_voice(folder: Path, to_speak: bool = False) -> Voice:
    """From a folder, or from a zip of one, which is not unpacked. A network needs no trees parsed in order to speak."""
    header = _header(folder)
    names = [DURATION, *header["streams"], *map(gv_name, header["gv"])]
    settings = config.stored_settings(header["settings"], folder / HEADER)
    voice = Voice(
        Grid(header["rate"], header["shift"]),
        float(header["alpha"]),
        settings,
        {name: windows_of(name, settings) for name in header["streams"]},
        {name: read_clustered(folder, name, to_speak and settings.model == "network") for name in names},
        tuple(header["gv_off"]),
        read_gmms(folder / _VOICING),
        notice=joined(*read_notices(folder)),
    )
    for name in voice.windows:
        if not _fits(voice, name):
            raise DataError(folder / f"{name}.npz", "does not fit the rest of the voice", _AGAIN)
    voice = with_stored_scheme(voice, header.get("labels"), folder / HEADER)
    return with_network(voice, folder) if voice.settings.model == "network" else voice


def with_network(voice: Voice, folder: Path) -> Voice:
    """With the network in `folder`, which must fit the voice's trees."""
    widths = {name: voice.static_means(name).shape[1] for name in voice.windows}
    return replace(voice, network=storage.read_network(folder, voice.states, widths))
