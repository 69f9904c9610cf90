import pytest
from hypothesis import settings
from support import Checkout

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    """One bare `snakemake` on the defaults."""
    checkout = Checkout(tmp_path_factory.mktemp("build"))
    checkout.output = checkout.snakemake()
    return checkout


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    # Each worker has its own session, so all who use the build must go to the same one.
    for item in items:
        if "build" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.xdist_group("build"))
