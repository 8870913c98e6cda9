"""The pytest plugin. It is loaded into every test run, so it imports nothing more until it meets a file of ours."""

from pathlib import Path
from typing import Any

import pytest

SUFFIXES = (".feature", ".case.toml", ".golden.db")
CLAIM_ALL = pytest.StashKey[bool]()
CURRENT_STEP = pytest.StashKey[Any]()


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    name = file_path.name.lower()
    if not name.endswith(SUFFIXES):
        return None
    from . import collect

    return (
        collect.feature_file(file_path, parent) if name.endswith(".feature") else collect.golden_file(file_path, parent)
    )


@pytest.hookimpl(optionalhook=True)
def pytest_bdd_before_step(request: pytest.FixtureRequest, step: Any) -> None:
    request.node.stash[CURRENT_STEP] = step
