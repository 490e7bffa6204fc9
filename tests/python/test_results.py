import pickle
from pathlib import Path

import pandas
import pytest
import taktmap


def test_waters_has_the_papers_optimum(waters):
    result = taktmap.optimize(waters, analysis="jitter")
    assert (result.status, result.value, result.gap) == ("optimal", 761_584_000, 0)
    assert repr(result) == "<taktmap.Result: optimal, max-latency 761584000>"


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"objective": "sum-latency", "analysis": "jitter", "seed": 5},
        {"policy": "no-contention", "wcet_scale": 0.8, "objective": "max-ratio"},
        {"start": "waters2019-paper.yaml"},
        {"wcet_scale": 5},
    ],
)
def test_optimize_equals_the_command(waters, scratch, command_json, options):
    options = options | {"threads": 1, "time_limit": 500}
    words = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    expected = command_json("optimize", "waters2019.yaml", *words)
    assert taktmap.optimize(waters, **options).to_dict() == expected


def test_analyze_prints_and_saves_what_the_command_does(rover, scratch, run):
    result = taktmap.analyze(rover, "rover-today.yaml", verbose=True)
    result.save("ours.json")
    words = "analyze rover.yaml rover-today.yaml --verbose -o theirs.json".split()
    assert run("taktmap", *words, status=(0, 1)).stdout == f"{result}\n"
    assert Path("ours.json").read_text() == Path("theirs.json").read_text()


def test_the_milp_agrees_with_the_search():
    model = taktmap.generate(3, cores=2, load=0.4)
    milp = taktmap.optimize(model, engine="milp", time_limit=500)
    search = taktmap.optimize(model, analysis="checkpoint", time_limit=500)
    assert (milp.status, milp.value) == ("optimal", search.value)


def test_a_deployment_may_be_given_in_every_form(waters, tmp_path):
    best = taktmap.optimize(waters, analysis="jitter")
    best.save(tmp_path / "best.json")
    frame = pandas.DataFrame(best.rows())[["name", "core", "priority", "offload"]]
    for form in (
        best,
        best.to_dict(),
        tmp_path / "best.json",
        frame,
        frame.to_dict("records"),
    ):
        assert taktmap.analyze(waters, form, analysis="jitter").rows() == best.rows()


def test_only_a_guarantee_is_true(waters):
    best = taktmap.optimize(waters, analysis="jitter")
    assert best and taktmap.analyze(waters, best)
    assert not taktmap.analyze(waters, best, wcet_scale=5)
    assert not taktmap.optimize(waters, wcet_scale=5)


def test_rows_make_data_frames(waters):
    result = taktmap.optimize(waters, analysis="jitter")
    assert len(pandas.DataFrame(result.rows())) == 9
    assert pandas.DataFrame(result.rows("chains")).latency_ns.max() == 761_584_000
    with pytest.raises(taktmap.InputError, match="'chain'; there are tasks, chains"):
        result.rows("chain")


def test_results_pickle(waters):
    result = taktmap.optimize(waters, analysis="jitter")
    twin = pickle.loads(pickle.dumps(result))
    assert (twin, str(twin), twin.seconds) == (result, str(result), result.seconds)
    assert twin != taktmap.optimize(waters, analysis="jitter", wcet_scale=0.5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objective": "max-latncy"}, "^objective: .*did you mean 'max-latency'"),
        ({"objective": ["max-ratio", "feasible"]}, "^objective: give one value"),
        ({"wcet_scale": 0}, "^wcet_scale: the factor must be above 0"),
        ({"wcet_scale": 1e12}, "^after wcet_scale"),
        ({"time_limit": -1}, "^time_limit: '-1' is negative"),
        ({"gap": float("nan")}, "^gap: 'nan' is not a number"),
        ({"threads": 1.5}, "^threads: '1.5' is not a whole number"),
        ({"engine": "milp", "analysis": "jitter"}, "checkpoint"),
        ({"start": True}, "deployment is required"),
        ({"start": [{"name": "Planer", "core": "A57_0"}]}, "did you mean 'Planner'"),
    ],
)
def test_bad_options_are_named(waters, options, message):
    with pytest.raises(taktmap.InputError, match=message):
        taktmap.optimize(waters, **options)


def test_another_value_is_no_deployment(waters):
    with pytest.raises(TypeError, match="expected a deployment.* not a Model"):
        taktmap.analyze(waters, waters)


def test_an_infeasible_result_is_no_deployment(waters):
    with pytest.raises(taktmap.InputError, match="infeasible, so it has no deployment"):
        taktmap.analyze(waters, taktmap.optimize(waters, wcet_scale=5))
