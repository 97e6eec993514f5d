"""The stretches of labels over which voicing is decided as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from hts_cli.formats.labels import centre, is_pause


@dataclass(frozen=True)
class Span:
    """Labels `first` up to `stop`.

    `keys` name the span's GMM, from the most specific to the most general. `shape` is what its voicing may
    do: turn on once (a syllable), change once either way (a phone), or break once (a NIF unit).
    """

    first: int
    stop: int
    keys: tuple[str, ...]
    shape: Literal["onset", "either", "gap"]


def voicing_spans(labels: Sequence[str], unit: str) -> list[Span]:
    """Pauses belong to no span."""
    if unit != "phone":
        from hts_cli.text.mandarin.spans import syllable_spans

        return syllable_spans(labels, unit)
    phones = enumerate(map(centre, labels))
    return [Span(i, i + 1, (phone, "*"), "either") for i, phone in phones if not is_pause(phone)]
