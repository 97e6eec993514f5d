import os
import shutil
from pathlib import Path

import pytest

from hts_cli.corpora.demo import make_demo_corpus

pytest.register_assert_rewrite("tests.building")
# `make test-quick` leaves out the tests of these, which build voices, run other programs or make much speech.
_SLOW_FIXTURES = {"built", "corpora", "chromium", "server", "compiled_once"}
_SLOW_PATHS = (
    *("stages/", "pipeline/", "papers/", "chapters/", "commands/", "export/", "speechd/"),
    *(
        "alignment/test_aligner",
        "analysis/mvf/test_estimate",
        "network/test_jax_start",
        "network/test_layers",
    ),
    *("synthesis/test_engine", "synthesis/test_network_voice", "synthesis/test_streaming"),
    *("formats/test_text_stream", "system/test_kernels", "text/test_espeak", "vocoder/test_spectral"),
    "corpora/listings/test_listing.py::test_a_huge",
)

# `make test` leaves these to `make test-long`.
_LONG = (
    "test_gtds_voicing_on_real_speech_does_not_depend_on_the_fill",
    "test_a_real_speakers_tones_on_isolated_syllables",
    "test_twenty_minutes_of_real_speech",
    "test_a_huge_listing_is_not_held_in_memory",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.removeprefix("tests/").startswith(_SLOW_PATHS) or _SLOW_FIXTURES & {
            *item.fixturenames
        }:
            item.add_marker(pytest.mark.slow)
        if item.name in _LONG:
            item.add_marker(pytest.mark.long)
    # The files that build voices go first, so that the quick ones fill every core to the end.
    items.sort(
        key=lambda item: not item.nodeid.startswith(("tests/stages/", "tests/pipeline/", "tests/papers/"))
    )


@pytest.fixture(scope="session")
def corpora():
    """The folder of real speech corpora."""
    if not os.environ.get("HTS_CORPORA"):
        pytest.skip("HTS_CORPORA is not set")
    return Path(os.environ["HTS_CORPORA"]).resolve()


@pytest.fixture(scope="session")
def tiny_corpus(tmp_path_factory):
    """Thirty sentences of eSpeak NG, in a folder whose name make and the shell would like to mangle."""
    folder = tmp_path_factory.mktemp("tiny") / 'it\'s "my" $HOME 语料'
    make_demo_corpus(folder, "english", 30)
    return folder


@pytest.fixture(scope="session")
def built(tiny_corpus):
    """A work directory after an unbroken build. Tests that change it take `work`."""
    from tests.building import make

    work = tiny_corpus.with_name("the $(work) `here` 声")
    make("voice", CORPUS=tiny_corpus, WORK=work, JOBS=2)
    return work


@pytest.fixture
def work(built, tmp_path):
    return shutil.copytree(built, tmp_path / "work")
