"""Predicts the quality of test sentences, if the `mos` extra is installed."""

import logging
from collections.abc import Sequence

import numpy as np

from hts_cli.evaluation import naturalness
from hts_cli.evaluation.naturalness import PredictedQuality
from hts_cli.evaluation.sentence_scores import ScoredSentence
from hts_cli.formats.clip import AudioSource, read_clip
from hts_cli.system.installation import install_command
from hts_cli.system.workers import Workers

log = logging.getLogger(__name__)
_MOST_SENTENCES = 20  # enough for a mean within about 0.05, in under a second on two cores


def _score(_: None, audio: AudioSource) -> float:
    return naturalness.predicted_mos(read_clip(audio, naturalness.RATE)[0])


def predict_quality(
    sentences: Sequence[ScoredSentence], workers: Workers, command: str
) -> PredictedQuality | None:
    """`command` is what the user would run to try again, once the extra is installed."""
    if not sentences:
        return None
    if not naturalness.is_installed():
        log.info(
            f"evaluate: for a predicted quality score, run `{install_command('mos')}` and then `{command}`"
        )
        return None
    count = min(len(sentences), _MOST_SENTENCES)
    chosen = [sentences[number * len(sentences) // count] for number in range(count)]
    sources = [source for each in chosen for source in (each.recording, each.copy, each.voice.free)]
    try:
        scores = np.reshape(list(workers.processes(_score, None, sources)), (count, -1))
    except (ImportError, FileNotFoundError) as error:
        log.warning(f"No quality is predicted, as the mos extra is broken ({error}). Install it again.")
        return None
    quality = naturalness.quality_of(scores)
    log.info(
        f"evaluate: predicted quality, 1 to 5 (not a listening test): voice {quality.voice:.2f}; "
        f"copy synthesis {quality.copy_synthesis:.2f}; recordings {quality.recordings:.2f}"
    )
    return quality
