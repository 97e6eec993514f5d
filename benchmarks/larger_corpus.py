"""A corpus several times the size of another, for measuring how a build scales.

python benchmarks/larger_corpus.py CORPUS OUT [COPIES]

Each copy plays at a slightly different speed, and joins its sentences in pairs of its own, so that both the
features and the contexts differ. The test sentences stay as they are.
"""

import sys
from pathlib import Path

import numpy as np

from hts_cli.corpora.listings.lists import read_list
from hts_cli.corpora.reader import read_corpus
from hts_cli.formats.audio import read_audio, write_audio
from hts_cli.formats.files import write_text

RATE = 16000


def write_larger_corpus(corpus: Path, out: Path, copies: int) -> None:
    utterances = {utterance.id: utterance for utterance in read_corpus(corpus).utterances}
    train = read_list(corpus / "train.list")
    test = read_list(corpus / "dev.list")

    def write(name: str, sources: list[str], speed: float) -> None:
        audio = [read_audio(utterances[u].audio, round(RATE / speed))[0] for u in sources]
        write_audio(out / f"{name}.wav", np.concatenate(audio), RATE)
        write_text(out / f"{name}.txt", " ".join(utterances[u].text or "" for u in sources))

    for name in test:
        write(name, [name], 1)
    write_text(out / "dev.list", "\n".join(test))
    for copy, speed in enumerate(np.linspace(0.97, 1.03, copies)):
        order = np.random.default_rng(copy).permutation(train).tolist()
        for start in range(0, len(order), 2):
            write(f"copy{copy}_{start}", order[start : start + 2], speed)


if __name__ == "__main__":
    write_larger_corpus(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]) if sys.argv[3:] else 10)
