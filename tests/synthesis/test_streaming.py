"""A sentence made in parts is the sentence made whole."""

import numpy as np
import pytest

from hts_cli import load_voice, speak
from hts_cli.formats.audio import to_int16
from hts_cli.network.trained import Network
from hts_cli.speechd.preferences import Preferences
from hts_cli.speechd.ready_voice import ReadyVoice
from hts_cli.synthesis import streaming
from hts_cli.synthesis.direction import DirectedLabels
from hts_cli.synthesis.reading import TextReader
from hts_cli.synthesis.speech import say_sentence
from hts_cli.text.documents.passage import IndexMark
from hts_cli.vocoder import spectral

SENTENCE = (
    "Twelve tall ships that had waited all winter in the bay slipped out on the morning tide, and by the time "
    "the harbour master woke there was nothing left to see but gulls and a single rowing boat."
)
FRAMES_IN_A_SECOND = 200


@pytest.fixture
def decoded(monkeypatch):
    """The number of frames in each run of the network."""
    counts = []
    decode = Network.decode

    def counting(network, vectors, lengths):
        counts.append(lengths.sum())
        return decode(network, vectors, lengths)

    monkeypatch.setattr(Network, "decode", counting)
    return counts


@pytest.mark.parametrize(
    ("changes", "is_opening"),
    [
        ({}, True),
        ({}, False),
        ({"synthesis.rate": 1.5}, True),
        ({"synthesis.rate": 8}, True),
        ({"synthesis.rate": 8}, False),
        ({"synthesis.vocoder": "mlsa"}, True),
        ({"synthesis.model": "trees"}, True),
    ],
)
def test_the_parts_join_up_to_the_whole(changes, is_opening):
    voice = load_voice("english", changes)
    sentence = DirectedLabels(TextReader(voice).labels(SENTENCE), is_opening)
    whole, blocks = say_sentence(voice, sentence)
    speech = streaming.StreamedSentence(voice, sentence, voice.settings.synthesis)
    assert speech.generated.names == whole.names and np.array_equal(speech.generated.frames, whole.frames)
    samples = np.concatenate(list(speech.sound()))
    expected = np.concatenate(list(blocks))
    for name, track in whole.tracks.items():
        np.testing.assert_allclose(speech.generated.tracks[name], track, rtol=1e-5, atol=1e-4)
    # Rounding may move a pulse across the edge of a frame, so the samples are compared by their power.
    assert len(samples) == len(expected) and np.sum((samples - expected) ** 2) < 1e-4 * np.sum(expected**2)


@pytest.mark.parametrize(
    "directed", ["{}", '<prosody pitch="-9st" rate="slow">{}<break time="1s"/></prosody>']
)
def test_no_grain_is_vocoded_twice(monkeypatch, directed):
    grains = []
    responses = spectral._responses
    monkeypatch.setattr(
        spectral, "_responses", lambda *given: grains.append(len(given[0])) or responses(*given)
    )
    voice = load_voice("english")
    document = SENTENCE[:100] + directed.format(SENTENCE[100:])
    whole = np.concatenate(list(speak(voice, document, text_format="ssml")))
    in_one_piece = sum(grains)
    samples = np.concatenate(list(ReadyVoice("english", voice).speak("SPEAK", document, Preferences())))
    assert sum(grains) == 2 * in_one_piece and np.sum((samples - whole) ** 2) < 1e-4 * np.sum(whole**2)


def test_a_listener_waits_for_one_part_at_most(decoded):
    voice = ReadyVoice("english", load_voice("english"))
    at_each_event = []
    for event in voice.speak("SPEAK", SENTENCE, Preferences()):
        at_each_event.append((len(decoded), len(event)))
    runs, samples = np.transpose(at_each_event)
    assert len(decoded) >= 3 and max(decoded) < 5 * FRAMES_IN_A_SECOND
    assert samples[runs == 1].sum() > 2 * voice.rate  # to play while the others are made
    assert np.diff(runs).max() == 1  # so a STOP is seen between any two


@pytest.mark.parametrize("pitch_range", [0, 60])
def test_marks_and_intonation_do_not_depend_on_the_parts(monkeypatch, pitch_range):
    voice = ReadyVoice("english", load_voice("english"))
    body = "".join(f'<mark name="{number}"/>{word} ' for number, word in enumerate(SENTENCE.split()))

    def heard():
        places = []
        samples = np.zeros(0, np.int16)
        for event in voice.speak("SPEAK", body, Preferences(pitch_range=pitch_range)):
            if isinstance(event, IndexMark):
                places.append(len(samples))
            else:
                samples = np.append(samples, to_int16(event))
        return places, samples.astype(float)

    places, samples = heard()
    monkeypatch.setattr(streaming, "_PART_FRAMES", 10**6)
    whole_places, whole = heard()
    assert places == whole_places and len(places) == len(SENTENCE.split())
    assert np.sum((samples - whole) ** 2) < 1e-4 * np.sum(whole**2)
