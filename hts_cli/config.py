"""Settings from YAML files and `key=value` words, checked."""

import math
import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Annotated, Any

import msgspec
import yaml
from msgspec import inspect

from hts_cli.errors import UsageError, nearest
from hts_cli.formats.files import read_bytes
from hts_cli.formats.voice_folders import holds_voice
from hts_cli.formats.yaml_files import read_yaml
from hts_cli.settings import (
    FORMAT_1_SETTINGS,
    PATH_KEYS,
    RENAMED,
    SHIPPED_BASES,
    VALUES_BEFORE_ADDED,
    Settings,
)
from hts_cli.streams import check_streams
from hts_cli.text.languages import language_of
from hts_cli.version import __version__

_TRUTH = {
    "true": True,
    "yes": True,
    "on": True,
    "1": True,
    "false": False,
    "no": False,
    "off": False,
    "0": False,
}
_VERSION_KEY = "version"  # of the release that wrote a config.yaml, which is no setting
_UNSET = ("", "null", "none", "auto")


def flatten(tree: Mapping[Any, Any], prefix: str = "") -> dict[str, Any]:
    """Nested mappings as dotted keys."""
    flat = {}
    for key, value in tree.items():
        name = f"{prefix}{str(key).strip().lower()}"
        flat.update(flatten(value, f"{name}.") if isinstance(value, Mapping) else {name: value})
    return flat


def as_flat(settings: Settings) -> dict[str, Any]:
    return flatten(msgspec.to_builtins(settings))


def as_yaml(settings: Settings) -> str:
    tree = {_VERSION_KEY: __version__, **msgspec.to_builtins(settings)}
    return yaml.safe_dump(tree, sort_keys=False, allow_unicode=True)


@cache
def _types() -> dict[str, inspect.Type]:
    def fields(kind: inspect.Type) -> Any:
        return {f.name: fields(f.type) for f in kind.fields} if isinstance(kind, inspect.StructType) else kind

    return flatten(fields(inspect.type_info(Settings)))


def _number(value: object, kind: inspect.IntType | inspect.FloatType, place: str) -> float:
    whole = isinstance(kind, inspect.IntType)
    bounds = {"at least": kind.ge, "over": kind.gt, "at most": kind.le, "under": kind.lt}
    wanted = " and ".join(f"{words} {bound:.10g}" for words, bound in bounds.items() if bound is not None)
    meta = msgspec.Meta(**{name: getattr(kind, name) for name in ("ge", "gt", "le", "lt")})
    try:
        number = msgspec.convert(float(str(value)), Annotated[float, meta])
        if math.isfinite(number) and (number.is_integer() or not whole):
            return int(number) if whole else number
    except (ValueError, msgspec.ValidationError):
        pass
    raise UsageError(
        place, f"cannot be {value!r}", f"Give a {'whole number' if whole else 'number'}, {wanted}"
    )


def _checked(key: str, value: object, where: object, folder: Path) -> object:
    if key not in _types():
        hints = [known for known in _types() if key in known.split(".")] or _types()
        raise UsageError(where, f"{key} is not a setting", f"The nearest is {nearest(key, hints)}")
    kind = _types()[key]
    place = f"{where}: {key}"
    word = str(value).strip().lower()
    if isinstance(kind, inspect.UnionType):
        if word in _UNSET:
            return None
        kind = kind.types[0]
    if isinstance(kind, inspect.LiteralType):
        choices = list(map(str, kind.values))
        if word not in choices:
            fix = f"The nearest is {nearest(word, choices)} (of {', '.join(choices)})"
            raise UsageError(place, f"cannot be {value!r}", fix)
        return word
    if isinstance(kind, inspect.BoolType):
        if word not in _TRUTH:
            raise UsageError(place, f"cannot be {value!r}", "Give true or false")
        return _TRUTH[word]
    if isinstance(kind, inspect.IntType | inspect.FloatType):
        return _number(value, kind, place)
    if key == "text.language":
        return "no" if value is False else word.replace("_", "-")  # YAML takes Norwegian's code for false
    if key == "base" and value in SHIPPED_BASES and not holds_voice(folder / str(value)):
        return value
    return str((folder / Path(str(value)).expanduser()).resolve()) if key in PATH_KEYS else str(value)


def updated(settings: Settings, changes: Mapping[str, Any], where: object, folder: Path = Path()) -> Settings:
    """`settings` with dotted keys changed. Relative paths start from `folder`."""
    tree = msgspec.to_builtins(settings)
    for given, value in changes.items():
        key = RENAMED.get(given, given)
        if value is None and isinstance(tree.get(key), dict):
            continue  # a section whose lines are all commented out
        checked = _checked(key, value, where, folder)
        section, _, name = key.rpartition(".")
        (tree[section] if section else tree)[name] = checked
    return msgspec.convert(tree, Settings)


def _read_flat(path: Path) -> dict[str, Any]:
    tree = read_yaml(path)
    if not isinstance(tree, dict | None):
        raise UsageError(
            path, "is not a list of settings", "Write lines such as 'unit: nif', as in config.yaml"
        )
    return {key: value for key, value in flatten(tree or {}).items() if key != _VERSION_KEY}


def with_file(settings: Settings, path: Path) -> Settings:
    return updated(settings, _read_flat(path), path, path.parent)


def stored_settings(flat: Mapping[str, Any], path: Path) -> Settings:
    """From the full list that a voice or a work directory keeps, in any format."""
    of_format_1 = "model" not in flat  # the first setting that format 2 added
    unlisted = VALUES_BEFORE_ADDED | (FORMAT_1_SETTINGS if of_format_1 else {})
    return updated(Settings(), {**unlisted, **flat}, path, path.parent)


@lru_cache(maxsize=8)
def _flat_of_contents(path: Path, contents: bytes) -> dict[str, Any]:
    """A build asks for its settings a hundred times, and YAML is slow to parse."""
    return _read_flat(path)


def read_stored_settings(path: Path) -> Settings:
    return stored_settings(_flat_of_contents(path, read_bytes(path)), path)


def parse_assignments(texts: Iterable[str]) -> dict[str, str]:
    """`key=value` words. One text may hold several, and a value may hold spaces."""
    changes = {}
    for text in texts:
        for word in filter(None, re.split(r"\s+(?=[\w.-]+=)", text.strip())):
            key, equals, value = word.partition("=")
            if not equals:
                raise UsageError("--set", f"{word!r} has no value", "Write key=value")
            quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
            changes[key.strip().lower()] = value[1:-1] if quoted else value
    return changes


def with_assignments(settings: Settings, texts: Iterable[str]) -> Settings:
    """The last step of every resolution, so settings that depend on each other are checked here."""
    settings = updated(settings, parse_assignments(texts), "--set")
    unit = settings.unit_in_force
    language = language_of(settings)
    f0 = settings.f0
    language.check()
    if unit not in language.units:
        fix = "Mandarin has the units initial-final, syllable and nif; other languages have phone"
        raise UsageError("unit", f"{unit} does not go with text.language={language.name}", fix)
    if settings.text.phone_set and not language.is_user_defined:
        raise UsageError("text.phone_set", f"is not used by {language.name}", "Set text.language=custom")
    if f0.floor_hz and f0.ceiling_hz and f0.ceiling_hz < 1.2 * f0.floor_hz:
        raise UsageError("f0.ceiling_hz", "is not well above f0.floor_hz", "Widen the range")
    check_streams(settings)
    return settings


def shipped(name: str) -> Path:
    """`recipes` or `configs`: inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name
