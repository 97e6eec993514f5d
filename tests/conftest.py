import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def corpora():
    """The folder of real speech corpora."""
    if not os.environ.get("HTS_CORPORA"):
        pytest.skip("HTS_CORPORA is not set")
    return Path(os.environ["HTS_CORPORA"]).resolve()
