"""Runs the README's shell examples, in order and in one shell, in a fresh clone of the last commit.

The manual's smoke job then runs on that clone.
Synthetic speech stands in for the recordings and corpora that a reader would bring.
"""

import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile

import hts_cli
from hts_cli.corpora.demo import make_demo_corpus

ROOT = Path(__file__).resolve().parent.parent
STAND_IN_SENTENCES = 12
# What the examples must leave behind, besides an exit status of 0.
SPOKEN = ("hello.wav", "mine.wav", "build/demo-espeak/hello.wav")
BUILT = ("build/voice-anna", "build/mandarin-BZNSYP", "build/arctic-anna")


def read_aloud(folder: Path) -> None:
    """As a reader with a lower voice would, who stops after the script's first sentences."""
    voice = hts_cli.load_voice("english", {"synthesis.pitch_shift": -4})
    for path in sorted(folder.glob("*.txt"))[:STAND_IN_SENTENCES]:
        samples = np.pad(np.concatenate(list(hts_cli.speak(voice, path.read_text()))), voice.rate // 4)
        room = np.random.default_rng(0).normal(0, 3e-4, len(samples))
        soundfile.write(path.with_suffix(".wav"), samples + room, voice.rate)


def runnable(line: str) -> str:
    if line.startswith("# Read the"):
        return shlex.join([sys.executable, str(Path(__file__).resolve()), "mine/recordings"])
    if line.startswith("make arctic"):
        return f"CORPUS=anna {line}"  # in place of the download
    return "" if line.startswith("make test") else line  # .ci/run has run the tests


def main() -> None:
    blocks = re.findall(r"^```sh\n(.*?)^```", (ROOT / "README.md").read_text(), re.M | re.S)
    script = "\n".join(runnable(line) for block in blocks for line in block.splitlines())
    with tempfile.TemporaryDirectory() as name:
        clone = Path(name, "hts-cli")
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        make_demo_corpus(clone / "anna", "english", STAND_IN_SENTENCES)
        make_demo_corpus(clone / "BZNSYP", "mandarin", STAND_IN_SENTENCES)
        quiet_pip = os.environ | {"PIP_QUIET": "1"}
        subprocess.run(["bash", "-ex", "-c", script], cwd=clone, env=quiet_pip, check=True)
        for path in SPOKEN:
            assert soundfile.read(clone / path)[0].std() > 0.01, f"{path} is silent"
        for work in BUILT:
            assert (clone / work / "eval/report.html").is_file(), f"{work} has no report"
        subprocess.run([sys.executable, ROOT / ".ci/smoke_job.py", clone], check=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        read_aloud(Path(sys.argv[1]))
    else:
        main()
