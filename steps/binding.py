"""The pytest-bdd step definition. Each step goes to the same phrases that an audit reads terms with."""

from pathlib import Path

import pytest
from pytest_bdd import parsers, step

from ..calculator import ExdateError
from ..reports.text import visible
from .feature import Feature, Line, perform
from .phrases.registry import Mismatch, Table
from .plugin import CURRENT_STEP
from .world import World


@step(parsers.re(".+"))
def perform_step(request: pytest.FixtureRequest, exdate_scenario: tuple[Feature, World]) -> None:
    feature, world = exdate_scenario
    current, table = request.node.stash[CURRENT_STEP], None
    if current.datatable:
        header, *rows = ([cell.value for cell in row.cells] for row in current.datatable.rows)
        table = Table(current.datatable.location.line, header, rows)
    world.in_background = any(line.number == current.line_number for line in feature.background)
    failure = None
    try:
        perform(world, feature.file, Line(current.line_number, current.keyword, current.name, table))
    except (Mismatch, ExdateError) as error:
        failure = visible(str(error), keep="\n")
    if failure:  # outside the handler, so that no traceback is chained on
        pytest.fail(failure, pytrace=False)


def definitions(feature: Feature, folder: Path) -> dict[str, object]:
    """The fixtures that a feature's test module needs. Kept to that module, they touch no other test."""

    @pytest.fixture
    def exdate_scenario() -> tuple[Feature, World]:
        return feature, World(folder)

    steps = {name: value for name, value in globals().items() if name.startswith("pytestbdd_")}
    return steps | {"exdate_scenario": exdate_scenario}
