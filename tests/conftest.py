import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def public_data():
    """The folder of public graphs, which is not part of the project."""
    folder = os.environ.get("CLUSTER_ATLAS_DATA")
    if not folder:
        pytest.skip("needs the public graphs: set CLUSTER_ATLAS_DATA to their folder")
    assert Path(folder).is_dir(), f"CLUSTER_ATLAS_DATA is set to {folder}, which is no folder"
    return Path(folder).resolve()


def pytest_addoption(parser):
    parser.addoption(
        "--quick", action="store_true", help="Leave out the browser, the public graphs and sweeps."
    )


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        slow = {"browser", "public_data"}
        items[:] = [it for it in items if not (slow & set(it.fixturenames) or it.get_closest_marker("sweep"))]
