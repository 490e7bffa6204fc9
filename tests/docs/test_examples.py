"""Every example with every command, and every program among the examples."""

import re
import sys
from pathlib import Path

import pytest
import yaml

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
FILES = {str(file.relative_to(EXAMPLES)): file for file in EXAMPLES.rglob("*.*")}
KEYS = {
    n: yaml.safe_load(f.read_text()) for n, f in FILES.items() if n.endswith(".yaml")
}
MODELS = sorted(
    [name for name, keys in KEYS.items() if "cores" in keys and "tasks" in keys]
    + [name for name in FILES if name.endswith((".amxmi", ".csv"))]
)
DEPLOYMENTS = {
    "arbiter/deployment.yaml": "arbiter/model.yaml",
    "rover-today.yaml": "rover.yaml",
    "waters2019-paper.yaml": "waters2019.yaml",
}
# They have blocking or release jitter.
BEYOND_THE_MILP = {"arbiter/model.yaml", "rover.yaml", "table/drone.csv"}

# In order, each after the model. No limit is reached, so a busy machine changes nothing.
USES = {
    "check": "",
    "optimize": "--time-limit 500 -o best.json",
    "analyze": "best.json --verbose",
    "simulate": "best.json --scenarios 20",
    "explain": "best.json --time-limit 500",
    "report": "best.json --time-limit 500 -o report.html",
    "import": "-o imported.yaml",
    "sweep": "--wcet-scale 0.9,1 --time-limit 500",
}


def test_no_command_or_deployment_is_left_out(run):
    assert {name for name in KEYS if "cores" not in KEYS[name]} == set(DEPLOYMENTS)
    table = run("taktmap", "--help").stdout.split("Commands:")[1].split("\n\n")[0]
    commands = re.findall(r"^  (\w+)", table, re.MULTILINE)
    assert set(commands) == {*USES, "export", "generate"}


@pytest.mark.parametrize("model", MODELS)
def test_every_command_takes_the_model(model, scratch, run):
    given = (
        [model, "--platform=table/board.yaml"] if model.endswith(".csv") else [model]
    )
    for command, words in USES.items():
        run("taktmap", command, *given, *words.split())

    listed = re.search(r"--to FORMAT.*?(lp, .*)", run("taktmap", "export", "-h").stdout)
    for format in re.split(", | or ", listed[1]):
        words = ["taktmap", "export", *given, "--to", format, "-o", f"to-{format}"]
        if format not in ("lp", "mps"):
            run(*words, "best.json")
        elif model in BEYOND_THE_MILP:
            assert "analysis does not cover" in run(*words, status=[2]).stderr
            continue
        else:
            run(*words)
        assert Path(f"to-{format}").stat().st_size > 0


@pytest.mark.parametrize("deployment", DEPLOYMENTS)
def test_a_deployment_fits_its_model(deployment, scratch, run):
    model = DEPLOYMENTS[deployment]
    run("taktmap", "analyze", model, deployment, status=(0, 1))
    run("taktmap", "optimize", model, "--start", deployment, "--time-limit", 500)


def test_the_acceptance_ratio_is_plotted(scratch, run):
    printed = run(sys.executable, "python/acceptance_ratio.py", "--sets", 2).stdout
    assert "66 of 66" in printed and ", 0 failed" in printed
    assert Path("acceptance_ratio.png").read_bytes().startswith(b"\x89PNG")


def test_a_model_is_built_in_code(scratch, run):
    printed = run(sys.executable, "python/build_model.py").stdout
    assert "cameras: 1," in printed and "cannot hold" in printed
