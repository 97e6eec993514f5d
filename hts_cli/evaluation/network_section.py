"""What a report says of a network: how its training went, and how it compares with the same voice's trees."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hts_cli.network.schedule import LearningCurve


@dataclass(frozen=True)
class NetworkFindings:
    weights: int  # 0 if none were good, so that the voice has only its trees
    curve: LearningCurve
    tree_scores: Mapping[str, float | None]  # empty if the voice speaks with its trees anyway
    tree_samples: Mapping[str, np.ndarray]  # for each sample's id, as the trees say it
