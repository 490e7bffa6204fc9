import pytest


@pytest.fixture(scope="session")
def package():
    # pytest may load this file before ../conftest.py has put the build on the path.
    return __import__("taktmap")


@pytest.fixture(scope="session")
def waters(package, root):
    return package.load(root / "examples/waters2019.yaml")


@pytest.fixture(scope="session")
def rover(package, root):
    return package.load(root / "examples/rover.yaml")


@pytest.fixture(scope="session")
def endless(package):
    """Options for a search that finds a deployment soon, and never ends by itself."""
    model = package.generate(120, load=0.3)
    return {"model": model, "objective": "sum-ratio", "time_limit": float("inf")}
