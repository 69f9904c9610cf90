import compileall

import pytest
from hypothesis import settings
from support import ROOT, Checkout, SmallCheckout

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    """One bare `snakemake` on the defaults, in a process of its own."""
    checkout = Checkout(tmp_path_factory.mktemp("build"))
    with checkout.start() as run:
        checkout.output = run.communicate()[0]
    assert run.returncode == 0, checkout.output[-5000:]
    return checkout


@pytest.fixture(scope="session")
def small_build(tmp_path_factory):
    checkout = SmallCheckout(tmp_path_factory.mktemp("small"))
    checkout.snakemake()
    return checkout


@pytest.fixture
def built(small_build, tmp_path):
    """A small checkout in `tmp_path`, already built, which the test may change."""
    return small_build.copied(tmp_path)


def pytest_sessionstart():
    # Each copy of the project would otherwise compile the package again.
    compileall.compile_dir(ROOT / "src", quiet=1)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    # Each worker has its own session, so all who use the build must go to the same one.
    for item in items:
        if "build" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.xdist_group("build"))
