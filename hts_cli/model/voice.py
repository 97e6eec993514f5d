"""A finished voice: everything that synthesis needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hts_cli.errors import DataError
from hts_cli.formats.labels import PAUSE_NAMES
from hts_cli.formats.questions import Question
from hts_cli.formats.trees import Forest
from hts_cli.grid import Grid
from hts_cli.model.answers import Answerer, Walker
from hts_cli.model.voicing import Gmm
from hts_cli.settings import Settings

PAUSE_PATTERNS = tuple(f"*-{name}+*" for name in PAUSE_NAMES if name)
_FEW_QUESTIONS = 20  # a voice with no more than these may fairly say no to all


def gv_name(stream: str) -> str:
    return f"{stream}-gv"


@dataclass(frozen=True)
class Part:
    """Trees and their leaves, in float32 as in a `.htsvoice`."""

    forest: Forest
    mean: np.ndarray
    variance: np.ndarray
    voiced_weight: np.ndarray | None = None
    # For a global variance: the variance of generated parameters as a share of the natural one.
    generated_share: np.ndarray | None = None


@dataclass(frozen=True)
class Voice:
    """`parts` has "dur", then the streams in `windows`, then the `gv_name` of those with a global variance.

    The streams are "mgc", "lf0" and at most one of "mvf", "bap" and "lpf" (a `.htsvoice`'s filter taps).
    """

    grid: Grid
    alpha: float
    settings: Settings
    windows: Mapping[str, tuple[tuple[float, ...], ...]]
    parts: Mapping[str, Part]
    gv_off: tuple[str, ...] = PAUSE_PATTERNS
    gmms: Mapping[str, Gmm] = field(default_factory=dict)

    @property
    def rate(self) -> int:
        return self.grid.rate

    @property
    def states(self) -> int:
        return int(self.parts["dur"].mean.shape[1])

    @cached_property
    def _search(self) -> tuple[Answerer, dict[str, Walker]]:
        asked = (question for part in self.parts.values() for question in part.forest.questions)
        questions = list(dict.fromkeys([Question("", self.gv_off), *asked]))
        numbers = {question: number for number, question in enumerate(questions)}
        return Answerer(questions), {name: Walker(part.forest, numbers) for name, part in self.parts.items()}

    def leaves(self, labels: Sequence[str]) -> tuple[dict[str, np.ndarray], np.ndarray]:
        """Each part's (labels, trees) leaf numbers, and which labels the global variance leaves out."""
        answerer, walkers = self._search
        bits = answerer(labels)
        if not bits.any() and len(self.parts["mgc"].forest.questions) > _FEW_QUESTIONS:
            fix = "Give full-context labels in the layout that the voice was trained on"
            raise DataError("labels", "match none of the voice's questions", fix)
        return {name: walker(bits) for name, walker in walkers.items()}, (bits[:, 0] & 1).astype(bool)
