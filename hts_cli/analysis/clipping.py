"""Clipping, found from how the samples pile up at a ceiling. So it shows after a change of gain, rate or codec too."""

import numpy as np

_STRAY_SHARE = 0.001  # of the samples, which a click or a codec's ripple may lift over the ceiling
_BINS = 20  # from 0 to the highest of the rest
_FIRST_BIN = 8  # that a flat top may lie in, once a codec has spread it
_PILE_RATIO = 1.5  # over the bins below. In speech, each bin holds fewer than the one before.
_FEWEST_PILED = 30  # samples


def _piled_samples(heights: np.ndarray) -> int:
    """Of one sign."""
    if not len(heights):
        return 0
    rank = int((1 - _STRAY_SHARE) * len(heights))
    top = np.partition(heights, rank)[rank]
    bins = np.minimum(heights * (_BINS / top), _BINS - 1).astype(int)
    counts = np.bincount(bins, minlength=_BINS)[_FIRST_BIN:]
    troughs = np.minimum.accumulate(counts)
    is_piled = (counts >= _PILE_RATIO * troughs + _FEWEST_PILED).any()
    return int((counts - troughs).sum()) if is_piled else 0


def clipped_samples(samples: np.ndarray) -> int:
    return _piled_samples(samples.compress(samples > 0)) + _piled_samples(-samples.compress(samples < 0))
