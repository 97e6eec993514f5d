"""The syllables in a list of labels, for the voicing decision."""

import re
from collections.abc import Sequence

from hts_cli.formats.labels import centre, is_pause
from hts_cli.text.spans import Span

_FIELDS = re.compile(
    r"@(?P<kind>[a-z]+)/A:\w+_(?P<last_final>[a-z]+)#(?P<last_tone>\w+)"
    r"/B:(?P<initial>\w+)#(?P<final>[a-z]+)_(?P<tone>\w+)/C:"
)


def _keys(fields: re.Match[str]) -> tuple[str, ...]:
    if fields["kind"] == "end":
        final = fields["last_final"]
        return f"end:{final}{fields['last_tone']}", f"end:{final}", "end", "*"
    syllable = fields["initial"] + fields["final"]
    return f"tonal:{syllable}{fields['tone']}", f"toneless:{syllable}", f"initial:{fields['initial']}", "*"


def syllable_spans(labels: Sequence[str], unit: str) -> list[Span]:
    """A span for each syllable or, with NIF units, for each unit. Pauses belong to none."""
    spans = []
    after_initial = False
    for index, label in enumerate(labels):
        if is_pause(centre(label)):
            after_initial = False
            continue
        fields = _FIELDS.search(label)
        if not fields:  # the user's own layout: the syllable is unknown, so the label stands alone
            spans.append(Span(index, index + 1, (centre(label), "*"), "gap" if unit == "nif" else "either"))
            after_initial = False
            continue
        if fields["kind"] != "initial":
            spans.append(
                Span(index - after_initial, index + 1, _keys(fields), "gap" if unit == "nif" else "onset")
            )
        after_initial = fields["kind"] == "initial"
    return spans
