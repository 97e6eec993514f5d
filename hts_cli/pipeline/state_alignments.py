"""Where the trained HSMMs put each state."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from hts_cli.errors import DataError
from hts_cli.formats.labels import Labels, Segment, state_names, timed
from hts_cli.hmm.adaptation.sat import speakers_of
from hts_cli.hmm.distributions import floors_of
from hts_cli.hmm.end_pauses import with_short_end_pauses
from hts_cli.hmm.forced_alignment import forced_state_edges
from hts_cli.hmm.frame_file import FrameFile
from hts_cli.hmm.training import Trainer
from hts_cli.hmm.training_set import StateAlignment, alignments_of, training_set
from hts_cli.labels.times import in_recording, read_timed
from hts_cli.pipeline.model_files import feature_files, read_contexts, read_fit, read_training_set
from hts_cli.pipeline.plan import averages_speakers, label_source, last_model
from hts_cli.pipeline.work import EVERY, Work
from hts_cli.settings import Settings
from hts_cli.streams import LF0
from hts_cli.system.workers import Mapper
from hts_cli.voice.label_fit import in_voices_dialect
from hts_cli.voice.record import Voice

_Units = tuple[Sequence[str], np.ndarray]  # an utterance's labels, and the frames that bound them


def state_alignments(work: Work, stage: str | None = None) -> Iterator[StateAlignment]:
    """What training's last pass found. It is of the voice's own HSMMs, unless `stage` names others."""
    settings = work.settings()
    fit = read_fit(work, stage or last_model(settings), settings)
    return alignments_of(read_training_set(work), read_contexts(work), fit.state_edges)


def _timed_units(work: Work, voice: Voice, settings: Settings, faults: list[DataError]) -> dict[str, _Units]:
    source = label_source(settings)
    recordings = work.recordings()
    units: dict[str, _Units] = {}
    for part in ("train", "test"):
        analysed = set(work.analysed(part, list(voice.windows)))
        for utterance in filter(analysed.__contains__, work.listed(part, work.label(source, EVERY))):
            path = work.label(source, utterance)
            labels = read_timed(path, recordings[utterance].start_s)
            edges = np.array([0, *(voice.grid.frame(segment.end_s) for segment in labels.segments or ())])
            if (
                voice.states * len(labels.names)
                <= edges[-1]
                <= len(feature_files(work).static(utterance, LF0))
            ):
                units[utterance] = (labels.names, edges)
            else:
                cause = "has too few frames for its states, or ends after its recording"
                faults.append(DataError(path, cause, "Check its times"))
    return units


def _as_in_training(units: _Units, voice: Voice, settings: Settings) -> _Units:
    names, edges = units
    if (pause_s := settings.train.end_pause_s) is not None:
        edges = with_short_end_pauses(names, edges, voice.grid.frame(pause_s), voice.states)
    return in_voices_dialect(voice, Labels(tuple(names))).names if settings.adapts_trees else names, edges


def aligned_states(
    work: Work, voice: Voice, settings: Settings, mapper: Mapper
) -> tuple[dict[str, Sequence[Segment]], list[DataError]]:
    """The finished model's own alignment of the training and test utterances, in their recordings' times.

    Also gives the faults of those that cannot be aligned.
    """
    faults: list[DataError] = []
    units = _timed_units(work, voice, settings, faults)
    data, contexts = training_set(
        {u: _as_in_training(units[u], voice, settings) for u in units}, voice.states
    )
    model = read_fit(work, last_model(settings), settings).model
    leaves = voice.leaves(contexts)[0]
    model = replace(model, rows={name: leaves[name] for name in model.rows})
    recordings = work.recordings()
    speakers = None
    if averages_speakers(settings):
        speakers = speakers_of(data, [recordings[u].speaker or "" for u in data.utterances])
    with tempfile.TemporaryDirectory() as folder:
        frames = FrameFile(str(Path(folder, "frames")))
        frames.write(data, feature_files(work), model.output_streams, settings.f0.fill)
        drift = voice.grid.frame(settings.train.drift_s)
        state_edges = forced_state_edges(
            model, Trainer(data, frames, speakers, floors_of(settings), drift, mapper)
        )

    aligned = {}
    for each in alignments_of(data, contexts, state_edges):
        names, unit_edges = units[each.utterance]
        # The first and last states take the silence that the model is never shown.
        edges = np.array([0, *(each.first_frame + each.frames.cumsum()[:-1]), unit_edges[-1]])
        states = timed(state_names(names, voice.states), (edges * voice.grid.shift_s).tolist())
        aligned[each.utterance] = in_recording(states, recordings[each.utterance].start_s)
    return aligned, faults
