"""These tests borrow the harness of the integration tests."""

import pathlib
import sys

sys.path.insert(0, str(pathlib.Path(__file__).parents[1] / "integration"))

from fixtures import system  # noqa: E402, F401
