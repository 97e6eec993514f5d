"""Runs the steps of the CI job in docs/commands.md, and sees that they fail once a recording is lost.

It takes a checkout with a `.venv`. Synthetic speech stands in for the reader's five sentences.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

from hts_cli.corpora.demo import make_demo_corpus

SENTENCES = 5
LFS_POINTER = "version https://git-lfs.github.com/spec/v1\n"


def main(checkout: Path) -> None:
    (text,) = re.findall(r"^```yaml\n(.*?)^```", (checkout / "docs/commands.md").read_text(), re.M | re.S)
    install, *builds = (
        step["run"] for step in yaml.safe_load(text)["jobs"]["smoke"]["steps"] if "run" in step
    )
    environment = os.environ | {"PATH": f"{checkout / '.venv/bin'}:{os.environ['PATH']}", "PIP_QUIET": "1"}
    with tempfile.TemporaryDirectory() as name:
        project = Path(name)

        def status_of(step: str) -> int:
            return subprocess.run(["bash", "-ex", "-c", step], cwd=project, env=environment).returncode

        (project / "hts-cli").symlink_to(checkout)
        assert status_of(install) == 0
        for language, step in zip(("english", "mandarin"), builds, strict=True):
            corpus = project / "smoke" / language
            make_demo_corpus(corpus, language, SENTENCES)
            assert status_of(step) == 0, f"the {language} smoke build failed"
            min(corpus.glob("*.wav")).write_text(LFS_POINTER)
            assert status_of(step) == 1, f"the {language} smoke build passed without one of its recordings"


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
