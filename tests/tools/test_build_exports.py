import shlex
import subprocess

import numpy as np
import pytest
from scipy.stats import norm

from hts_cli.errors import UsageError
from hts_cli.formats.labels import read_labels
from hts_cli.formats.parameters import read_parameters
from hts_cli.pipeline.plan import label_source
from hts_cli.pipeline.state_alignments import state_alignments
from hts_cli.pipeline.work import Work
from hts_cli.voice.loading import load_voice
from tests.building import STORED_VOICE, contents, hts, needs, skipped
from tests.commands.calling import call
from tests.tools.hts_text import TextTrees, read_cmp, read_mmf

pytestmark = pytest.mark.slow
UNVOICED = np.float32(-1e10)


@pytest.fixture
def exported(tmp_path):
    def export(work, kind, *options):
        assert call("export", work, "--for", kind, "-o", tmp_path / kind, "-j1", *options) == 0
        return tmp_path / kind

    return export


def ids(work):
    return [u for part in ("train", "test") for u in Work(work).listed(part) if u not in skipped(work)]


def own_gaussians(streams):
    """The means and the variances of each stream's first component, side by side."""
    return [np.concatenate([mixtures[0][which] for mixtures in streams]) for which in (1, 2)]


def test_the_mmf_files_hold_the_voices_gaussians(any_built, exported):
    folder = exported(any_built, "mmf")
    voice = load_voice(any_built)
    contexts = (folder / "full.list").read_text().split()
    leaves = voice.leaves(contexts)[0]
    cmp, dur = read_mmf(folder / "cmp.mmf"), read_mmf(folder / "dur.mmf")
    assert [name for kind, name in cmp.macros if kind == "~h"] == contexts
    for name in (*voice.windows, "dur"):
        trees = TextTrees(folder / f"{name}.inf")
        pdfs = voice.clustered[name]
        for context, rows in list(zip(contexts, leaves[name], strict=True))[::3]:
            for state, row in enumerate(rows):
                leaf = trees.path(state + 2, context)[-1]
                if name == "dur":
                    streams = dur.macros["~h", context][state]
                    assert streams is dur.macros["~s", leaf]
                else:
                    streams = [cmp.macros["~h", context][state][number - 1] for number in trees.streams]
                    macro = f"{leaf}-{trees.streams[0]}" if len(streams) > 1 else leaf
                    assert streams[0] is cmp.macros["~p", macro]
                mean, variance = np.float32(own_gaussians(streams))[:, : pdfs.mean.shape[1]]
                assert (mean == pdfs.mean[row]).all() and (variance == pdfs.variance[row]).all()
                if name == "lf0":
                    voiced, unvoiced = next(mixtures for mixtures in streams if len(mixtures) == 2)
                    assert np.allclose([voiced[0], 1 - unvoiced[0]], pdfs.voiced_weight[row])
    delta = voice.windows["mgc"][1]
    assert np.loadtxt(folder / "mgc.win2").tolist() == [len(delta), *delta]


def test_the_occupancies_are_those_of_the_training_set(any_built, exported):
    rows = [shlex.split(line) for line in (exported(any_built, "mmf") / "cmp.stats").read_text().splitlines()]
    frames = {}
    for each in state_alignments(Work(any_built)):
        for label, lengths in zip(each.labels, each.frames, strict=True):
            frames.setdefault(label, []).append(lengths.sum())
    assert {name: int(count) for _, name, count, *_ in rows} == {name: len(frames[name]) for name in frames}
    errors = [sum(map(float, row[3:])) - sum(frames[row[1]]) for row in rows]
    assert abs(sum(errors)) < 0.1 and np.mean(np.abs(errors)) < 1


def log_densities(mmf, state, frames):
    """As HTS scores the frames of a `.cmp`."""
    total = 0
    columns = np.split(frames.astype(float), np.cumsum(mmf.widths)[:-1], axis=1)
    for weight, mixtures, values in zip(mmf.macros["~w", "SWeightall"], state, columns, strict=True):
        is_unvoiced = values[:, 0] == UNVOICED
        terms = []
        for share, mean, variance in mixtures:
            density = norm.logpdf(values, mean, variance**0.5).sum(axis=1) if len(mean) else 0
            terms.append(np.where(is_unvoiced == (len(mean) == 0), np.log(share) + density, -np.inf))
        total += weight * np.logaddexp.reduce(terms)
    return total


def frames_from_viterbis(cmp, dur, utterance, any_built, exported):
    frames = read_cmp(exported(any_built, "cmp") / f"{utterance}.cmp")
    labels = read_labels(exported(any_built, "alignments") / f"{utterance}.lab")
    ends = (
        np.rint([state.end_s / 0.005 for state in labels.states]).astype(int).reshape(len(labels.names), -1)
    )
    errors = []
    for name, start, own_ends in list(zip(labels.names[1:], ends[:, -1], ends[1:], strict=False))[:-1]:
        unit = frames[start : own_ends[-1]]
        lengths = np.arange(len(unit) + 1)[None, :] - np.arange(len(unit) + 1)[:, None]
        best = np.where(lengths[0] == 0, 0, -np.inf)
        starts = []
        for state, mean, variance in zip(
            cmp.macros["~h", name], *own_gaussians(dur.macros["~h", name][0]), strict=True
        ):
            running = np.cumsum([0, *log_densities(cmp, state, unit)])
            scores = best[:, None] + running - running[:, None] + norm.logpdf(lengths, mean, variance**0.5)
            scores[lengths < 1] = -np.inf
            best = scores.max(axis=0)
            starts.append(scores.argmax(axis=0))
        end = len(unit)
        for of_state, own_end in zip(starts[:0:-1], own_ends[-2::-1], strict=True):
            end = of_state[end]
            errors.append(abs(start + end - own_end))
    return errors


def test_the_alignments_are_the_likeliest_for_the_exported_models_and_features(any_built, exported):
    """A Viterbi search on the exports alone finds the states of each unit where the alignment has them."""
    folder = exported(any_built, "mmf")
    cmp, dur = read_mmf(folder / "cmp.mmf"), read_mmf(folder / "dur.mmf")
    errors = np.hstack([frames_from_viterbis(cmp, dur, u, any_built, exported) for u in ids(any_built)[:4]])
    assert np.mean(np.array(errors) == 0) > 0.8 and np.mean(errors) < 0.35


def test_every_utterance_is_aligned_in_its_own_units_and_times(any_built, exported):
    work = Work(any_built)
    folder = exported(any_built, "alignments")
    assert sorted(path.stem for path in folder.iterdir()) == sorted(ids(any_built))
    for utterance in ids(any_built):
        given = read_labels(work.label(label_source(work.settings()), utterance))
        aligned = read_labels(folder / f"{utterance}.lab")
        assert aligned.names == given.names
        assert len(aligned.states) == len(given.names) * (10 if work.settings().unit == "nif" else 5)
        assert aligned.states[0].start_s == 0 and min(s.end_s - s.start_s for s in aligned.states) > 0.0049
        moved_s = [abs(a.end_s - b.end_s) for a, b in zip(aligned.segments, given.segments, strict=True)]
        assert moved_s[-1] < 0.003 and np.median(moved_s) < 0.0101


def test_a_wider_drift_frees_the_units_from_their_labels(built, exported):
    folder = exported(built, "alignments", "--set", "train.drift_s=0.1")
    ends = [
        [unit.end_s for u in ids(built) for unit in read_labels(labels / f"{u}.lab").segments]
        for labels in (folder, built / "labels/align")
    ]
    assert 0.02 < np.abs(np.subtract(*ends)).max() < 0.15


def test_bare_floats_are_the_builds_features(built, exported):
    folder = exported(built, "sptk")
    assert {path.name for path in folder.iterdir()} == {
        f"{u}.{s}" for u in ids(built) for s in ("mgc", "lf0", "mvf")
    }
    for path in folder.iterdir():
        assert (
            np.fromfile(path, "<f4") == read_parameters(built / "features" / path.name).values.ravel()
        ).all()


@needs("sptk")
def test_a_cmp_has_sptks_deltas_and_the_demos_unvoiced_edges(built, exported):
    frames = read_cmp(exported(built, "cmp") / "demo_001.cmp")
    floats = exported(built, "sptk")
    command = [
        "sptk",
        "delta",
        "-m",
        "12",
        "-d",
        "-0.5",
        "0",
        "0.5",
        "-d",
        "1",
        "-2",
        "1",
        floats / "demo_001.mgc",
    ]
    spectrum = np.frombuffer(subprocess.check_output(command), "<f4").reshape(-1, 39)
    np.testing.assert_allclose(frames[:, :39], spectrum, atol=1e-5)

    log_f0 = np.fromfile(floats / "demo_001.lf0", "<f4").tolist()
    expected = []
    for before, here, after in zip([log_f0[0], *log_f0], log_f0, [*log_f0[1:], log_f0[-1]], strict=False):
        delta = UNVOICED if UNVOICED in (before, after) else (after - before) / 2
        second = UNVOICED if UNVOICED in (before, here, after) else before - 2 * here + after
        expected.append([here, delta, second])
    assert any(here != UNVOICED == delta for here, delta, _ in expected)
    np.testing.assert_allclose(frames[:, 39:42], expected, atol=1e-5)


@pytest.mark.parametrize("kind", ["mmf", "alignments", "sptk", "cmp"])
def test_they_need_a_build_and_take_no_settings(built, tmp_path, kind):
    with pytest.raises(UsageError, match="is not a work directory"):
        call("export", STORED_VOICE, "--for", kind, "-o", tmp_path / "out")
    with pytest.raises(UsageError, match="has no effect"):
        call("export", built, "--for", kind, "-o", tmp_path / "out", "--set", "synthesis.rate=2")
    assert not list(tmp_path.iterdir())


def test_no_export_is_written_over_a_builds_files_or_the_users(work, tmp_path):
    before = contents(tmp_path)
    for kind, folder in (("alignments", "labels/align"), ("sptk", "features")):
        with pytest.raises(UsageError, match="over a file of the work directory"):
            call("export", work, "--for", kind, "-o", work / folder, "-j1")
    assert contents(tmp_path) == before

    own = tmp_path / "own"
    call("export", work, "--for", "sptk", "-o", own)
    hts("build", work, "--features", own, "--until", "estimate-mvf", "-j1")
    with pytest.raises(UsageError, match="over the input"):
        call("export", work, "--for", "sptk", "-o", own)


def test_the_exported_trees_can_be_inspected(built, exported, capsys):
    call("inspect", exported(built, "mmf") / "lf0.inf")
    of_export = capsys.readouterr().out
    call("inspect", built, "--tree", "lf0")
    assert "Times asked" in of_export == capsys.readouterr().out
