import gc
import shutil

import pytest
from helpers import ROOT, starter

gc.set_threshold(1_000_000, 50, 50)  # or the collector keeps walking the terms that earlier tests have cached


@pytest.fixture(scope="session")
def user(tmp_path_factory):
    """A folder of files as a user might write them, with those that they import."""
    folder = tmp_path_factory.mktemp("user")
    shutil.copytree(ROOT / "tests/inputs/user", folder, dirs_exist_ok=True)
    for name in ("pairs.py", "multicast.py"):
        shutil.copy(ROOT / "examples" / name, folder)
    starter(folder, name="mylang")
    return folder
