"""The dialects of the HTS demo's label layout, and the conversion of labels from one to another.

| dialect | written by | differs from `demo` in |
| demo | the HTS demo up to 2.3.1, and our front ends | |
| festival | Festival, for an installed voice | `@` for the `^` in /H: |
| hts-2.3.2 | later demos, and Flite+hts_engine | `xx` for what is empty or missing; counts that start from 0 |
| rhvoice | RHVoice | a last field /K:, no end tones, and no phrase for a pause; it is read and never written |

Labels of any dialect may end with *added sections* of their user's own, such as /K: or /L:.
"""

import re
from collections.abc import Collection, Sequence
from functools import cache

from hts_cli.labels.fields import EMPTY
from hts_cli.labels.layout import LAYOUT

DEMO = "demo"
FESTIVAL = "festival"
HTS_2_3_2 = "hts-2.3.2"
RHVOICE = "rhvoice"
DIALECTS = (DEMO, FESTIVAL, HTS_2_3_2, RHVOICE)
LATER_EMPTY = "xx"

_ADDED_SECTION = re.compile(r"/(?![A-J]:)[A-Za-z]\w?:[^/]*")
_RHVOICE_LABEL = re.compile(r"/H:(?:x=x\^x=x\|0|[^/]*\|NONE)/I:[^/]*/J:[^/]*/K:[^\W_]+_[^\W_]+$")
_PHONES = ("LL", "L", "C", "R", "RR")
_COUNTED_FROM_ONE = (
    "Stresses_Before", "Stresses_After", "Accents_Before", "Accents_After", "Content_Words_Before",
)  # fmt: skip
_DISTANCES = (
    "Syls_from_Stress", "Syls_to_Stress", "Syls_from_Accent", "Syls_to_Accent",
    "Words_from_Content", "Words_to_Content",
)  # fmt: skip
# The fields that describe each neighbour. The last is its size, which is 0 only if there is no such neighbour.
_NEIGHBOURS = [
    [f"{side}-{name}" for name in names]
    for side in "LR"
    for names in (
        ("Syl_Stress", "Syl_Accent", "Syl_Phones"),
        ("Word_Class", "Word_Syls"),
        ("Phrase_Syls", "Phrase_Words"),
    )
]
_PLACE_OF_PHRASE = ("Phrase_Position_Fw", "Phrase_Position_Bw", "C-Phrase_Tone")


@cache
def _label_pattern() -> re.Pattern[str]:
    pattern = ""
    for field in LAYOUT.fields:
        pattern += "[@^]" if field.name == "Phrase_Position_Fw" else re.escape(field.before)
        pattern += "([^/]+)" if field.name == "C-Phrase_Tone" else r"([^-^+=@/|]+?)"
    return re.compile(rf"{pattern}(?:{_ADDED_SECTION.pattern})*")


def fields_of(label: str) -> dict[str, str] | None:
    """The value of each field by its name, or None if the label does not have the demo's layout."""
    found = _label_pattern().fullmatch(label)
    return dict(zip(LAYOUT.names, found.groups(), strict=True)) if found else None


def dialect_of(labels: Sequence[str]) -> str | None:
    """None if any of the labels has another layout."""
    if not labels or not all(map(_label_pattern().fullmatch, labels)):
        return None
    if any(
        re.search(f"[-_:;#+]{LATER_EMPTY}[-_+/|]", label.partition("@")[2].partition("/J:")[0])
        for label in labels
        if LATER_EMPTY in label
    ):
        return HTS_2_3_2
    if all(map(_RHVOICE_LABEL.search, labels)):
        return RHVOICE
    return FESTIVAL if re.search("/H:[^/]*@", labels[0]) else DEMO


def added_sections(label: str) -> list[str]:
    """Of a label of the demo's layout: each with its mark."""
    return _ADDED_SECTION.findall(label)


def with_added_sections(labels: Sequence[str], marks: Collection[str]) -> list[str]:
    """Labels of the demo's layout, with only those of their added sections that have these marks."""
    return [
        _ADDED_SECTION.sub(lambda found: found[0] * found[0].startswith(tuple(marks)), each)
        for each in labels
    ]


def _count(fields: dict[str, str], step: int) -> None:
    for name in _COUNTED_FROM_ONE:
        if fields[name].isdecimal():
            fields[name] = str(max(int(fields[name]) + step, 0))


def _is_pause(fields: dict[str, str]) -> bool:
    return not fields["Phone_in_Syl_Fw"].isdecimal()


def _from_later(later: dict[str, str]) -> dict[str, str]:
    fields = {name: EMPTY if value == LATER_EMPTY else value for name, value in later.items()}
    for names in _NEIGHBOURS:
        if fields[names[-1]] == EMPTY:
            fields.update(dict.fromkeys(names, "0"))
    if _is_pause(fields):
        fields.update(zip(_PLACE_OF_PHRASE, ("1", fields["Utterance_Phrases"], "0"), strict=True))
    else:
        fields.update({name: "0" for name in _DISTANCES if fields[name] == EMPTY})
    _count(fields, +1)
    return fields


def _to_later(earlier: dict[str, str]) -> dict[str, str]:
    fields = {name: LATER_EMPTY if value == EMPTY else value for name, value in earlier.items()}
    for names in _NEIGHBOURS:
        if fields[names[-1]] == "0":
            fields.update(dict.fromkeys(names, LATER_EMPTY))
    if _is_pause(fields):
        fields.update(dict.fromkeys(_PLACE_OF_PHRASE, LATER_EMPTY))
    fields.update({name: LATER_EMPTY for name in _DISTANCES if fields[name] == "0"})
    _count(fields, -1)
    return fields


def converted(labels: Sequence[str], source: str, target: str) -> list[str]:
    """Labels of the demo's layout in another of its dialects."""
    if source == target:
        return list(labels)
    result = []
    for given in labels:
        if not (fields := fields_of(given)):
            continue
        if source == HTS_2_3_2:
            fields = _from_later(fields)
        if target == HTS_2_3_2:
            fields = _to_later(fields)
        label = LAYOUT.label_by_name(fields) + "".join(added_sections(given))
        result.append(re.sub(r"(/H:[^/]*)\^", r"\1@", label) if target == FESTIVAL else label)
    return result


def with_phones(labels: Sequence[str], phones: Sequence[str]) -> list[str]:
    """Labels of the `demo` dialect with these names for their phones and pauses."""
    names = [EMPTY, EMPTY, *phones, EMPTY, EMPTY]
    result = []
    for index, label in enumerate(labels):
        neighbourhood = "{}^{}-{}+{}={}".format(*names[index : index + len(_PHONES)])
        result.append(neighbourhood + label[label.index("@") :])
    return result
