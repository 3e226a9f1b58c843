import pathlib
import tempfile

import pytest

pytest.register_assert_rewrite("harness")


@pytest.fixture
def system():
    from harness import System

    # Not tmp_path: the path of a socket must be short.
    with tempfile.TemporaryDirectory(prefix="ledpanel-") as directory:
        system = System(pathlib.Path(directory))
        yield system
        system.close()
