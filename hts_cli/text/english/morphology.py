"""Pronounces an unknown word from known parts: a stem with affixes that leave its stress alone, or two words."""

from collections.abc import Callable, Iterator

Lookup = Callable[[str], list[str] | None]

_SIBILANTS = ("S", "Z", "SH", "ZH", "CH", "JH")
_UNVOICED = ("P", "T", "K", "F", "TH", "S", "SH", "CH")
_SUFFIXES = {
    "ing": "IH0 NG", "ness": "N AH0 S", "less": "L AH0 S", "ment": "M AH0 N T", "ful": "F AH0 L",
    "ly": "L IY0", "able": "AH0 B AH0 L", "ship": "SH IH2 P", "hood": "HH UH2 D", "like": "L AY2 K",
    "ish": "IH0 SH", "est": "AH0 S T", "er": "ER0", "'ll": "AH0 L", "'ve": "AH0 V", "'re": "ER0", "'d": "D",
}  # fmt: skip
_PREFIXES = {
    "un": "AH0 N", "non": "N AA2 N", "mis": "M IH0 S", "dis": "D IH0 S", "anti": "AE2 N T IY0",
    "over": "OW2 V ER0", "under": "AH2 N D ER0", "pre": "P R IY0", "re": "R IY0",
}  # fmt: skip
_SHORTEST_PART = 4  # shorter strings are in the dictionary by accident, as names and abbreviations
_LONGEST_WORD = 40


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


def _affixed(word: str, lookup: Lookup, depth: int) -> list[str] | None:
    def known(stem: str) -> list[str] | None:
        return lookup(stem) or (_affixed(stem, lookup, depth - 1) if depth > 1 else None)

    for suffix in ("'s", "s", "es", "ed", *_SUFFIXES):
        rest = word.removesuffix(suffix)
        if rest != word and len(rest) >= (2 if suffix[0] == "'" else _SHORTEST_PART):
            for stem in filter(None, map(known, _stems(rest, suffix))):
                return _with_suffix(stem, suffix)
    for prefix, sound in _PREFIXES.items():
        rest = word.removeprefix(prefix)
        if rest != word and len(rest) > _SHORTEST_PART and (base := lookup(rest)):
            return sound.split() + base
    return None


def _compound(word: str, lookup: Lookup) -> list[str] | None:
    cuts = range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1)
    for cut in sorted(cuts, key=lambda cut: abs(2 * cut - len(word))):
        if (first := lookup(word[:cut])) and (second := lookup(word[cut:])):
            return first + [symbol.replace("1", "2") for symbol in second]
    return None


def derive(word: str, lookup: Lookup) -> list[str] | None:
    """ARPAbet, or None if the word is not made of parts that `lookup` knows."""
    if len(word) > _LONGEST_WORD:
        return None
    return _affixed(word, lookup, 2) or _compound(word, lookup)
