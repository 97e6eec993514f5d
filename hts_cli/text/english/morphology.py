"""Pronounces an unknown word that is a known stem with regular endings.

Prefixes, other suffixes and compounds are left to the letter-to-sound model, which does better on them.
"""

from collections.abc import Callable, Iterator

Lookup = Callable[[str], list[str] | None]

_SIBILANTS = ("S", "Z", "SH", "ZH", "CH", "JH")
_UNVOICED = ("P", "T", "K", "F", "TH", "S", "SH", "CH")
_SUFFIXES = {
    "ing": "IH0 NG", "ness": "N AH0 S", "less": "L AH0 S", "ful": "F AH0 L", "like": "L AY2 K",
    "est": "AH0 S T", "'ll": "AH0 L", "'ve": "AH0 V", "'re": "ER0", "'d": "D",
}  # fmt: skip
_SHORTEST_STEM = 4  # shorter strings are in the dictionary by accident, as names and abbreviations


def with_s(stem: list[str]) -> list[str]:
    """A plural or a possessive."""
    return stem + (["IH0", "Z"] if stem[-1] in _SIBILANTS else ["S"] if stem[-1] in _UNVOICED else ["Z"])


def _with_suffix(stem: list[str], suffix: str) -> list[str]:
    if suffix == "ed":
        return stem + (["IH0", "D"] if stem[-1] in ("T", "D") else ["T"] if stem[-1] in _UNVOICED else ["D"])
    if suffix not in _SUFFIXES:
        return with_s(stem)
    ending = _SUFFIXES[suffix].split()
    return stem + (ending[1:] if stem[-1] == ending[0] == "L" else ending)


def _stems(rest: str, suffix: str) -> Iterator[str]:
    """The spellings that a stem may have had before the suffix was added."""
    if suffix == "es":
        if rest.endswith(("ss", "x", "sh", "ch")):
            yield rest
    elif suffix[0] in "aei":
        if not rest.endswith(("ss", "ll", "th")):
            yield rest + "e"
        yield rest
        if rest[-1] == rest[-2]:
            yield rest[:-1]
    elif suffix != "s" or rest[-1] not in "saiou":
        yield rest
    if rest[-1] == "i" and suffix != "s":
        yield rest[:-1] + "y"


def derive(word: str, lookup: Lookup, endings: int = 2) -> list[str] | None:
    """ARPAbet, or None if taking off up to `endings` endings leaves nothing that `lookup` knows."""

    def known(stem: str) -> list[str] | None:
        return lookup(stem) or (derive(stem, lookup, endings - 1) if endings > 1 else None)

    for suffix in ("'s", "s", "es", "ed", *_SUFFIXES):
        rest = word.removesuffix(suffix)
        if rest != word and len(rest) >= (2 if suffix[0] == "'" else _SHORTEST_STEM):
            for stem in filter(None, map(known, _stems(rest, suffix))):
                return _with_suffix(stem, suffix)
    return None
