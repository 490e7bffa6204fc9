"""Amalthea models and task tables, against the commands."""

import pickle
from pathlib import Path

import pytest
import taktmap

SHUTTLE = "amalthea/shuttle.amxmi"

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_nothing_is_left_out_silently(scratch, run, command_json):
    with pytest.warns(UserWarning) as caught:
        model = taktmap.load(SHUTTLE)
    printed = run("taktmap", "analyze", SHUTTLE, status=(0, 1)).stderr
    assert f"{caught[0].message}\n" == printed
    assert taktmap.check(model).to_dict() == command_json("check", SHUTTLE)


def test_a_pickled_model_keeps_its_mapping_options_and_document(
    scratch, run, command_json
):
    loaded = taktmap.load(SHUTTLE, round_runnables="100us", rank_ties=True)
    model = pickle.loads(pickle.dumps(loaded))
    given = [SHUTTLE, "--round-runnables=100us", "--rank-ties"]
    assert taktmap.check(model).to_dict() == command_json("check", *given)
    assert taktmap.analyze(model).to_dict() == command_json("analyze", *given)

    best = taktmap.optimize(model, start=True, time_limit=500)
    assert best.rows("start.changes")
    best.save("best.json")
    taktmap.export(model, best, to="amalthea").save("ours.amxmi")
    run("taktmap", "export", *given, "best.json", "--to=amalthea", "-o", "theirs.amxmi")
    assert Path("ours.amxmi").read_bytes() == Path("theirs.amxmi").read_bytes()
    assert taktmap.analyze(model, "ours.amxmi").value == best.value


def test_a_table_takes_its_platform_in_each_way(scratch, run):
    by_option = taktmap.load("table/drone.csv", cores={"big": 2, "little": 2})
    imported = run("taktmap", "import", "table/drone.csv", "--cores=big=2,little=2")
    assert by_option.to_yaml() == imported.stdout
    by_file = taktmap.load("table/drone.csv", "table/board.yaml")
    assert by_file == taktmap.load("table/drone.csv", platform=Path("table/board.yaml"))


def test_a_wrong_option_is_named(scratch):
    with pytest.raises(taktmap.InputError, match="did you mean 'count_labels'"):
        taktmap.load(SHUTTLE, count_label=True)
