"""Sweeps on local processes, and their store."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy
import pytest
import taktmap

CASES = taktmap.grid(n=range(6))
SQUARES = [{"n": n, "value": n * n, "error": None} for n in range(6)]


@pytest.fixture
def square(scratch):
    def square(n):
        with open("calls", "a") as calls:
            print(n, file=calls)
        return n * n

    return square


def calls():
    return [int(line) for line in Path("calls").read_text().split()]


def test_a_grid_has_every_combination():
    cases = taktmap.grid(a=[1, 2], b=iter("xy"))
    assert [(c["a"], c["b"]) for c in cases] == [(1, "x"), (1, "y"), (2, "x"), (2, "y")]
    with pytest.raises(taktmap.InputError, match=r"\['round-robin'\]"):
        taktmap.grid(policy="round-robin")


def test_a_result_becomes_columns(waters):
    rows = taktmap.sweep(
        lambda **case: taktmap.optimize(waters, analysis="jitter", **case),
        [{"wcet_scale": 1}, {"wcet_scale": 5}, {"wcet_scale": 0}],
    )
    assert [(row.get("status"), row.get("value"), row["error"]) for row in rows] == [
        ("optimal", 761_584_000, None),
        ("infeasible", None, None),
        (None, None, "InputError: wcet_scale: the factor must be above 0"),
    ]


def test_no_column_hides_another():
    [row] = taktmap.sweep(lambda n: {"n": numpy.int64(2), "error": 0.5}, [{"n": 1}])
    assert row == {"n": 1, "n_result": 2, "error_result": 0.5, "error": None}


def test_each_way_to_fail_is_a_row():
    ways = {
        "raise": lambda: 1 / 0,
        "exit": lambda: sys.exit(3),
        "die": lambda: os.kill(os.getpid(), signal.SIGKILL),
        "unstorable": object,
        "fine": lambda: 1,
    }
    rows = taktmap.sweep(lambda way: ways[way](), taktmap.grid(way=ways), workers=2)
    assert [row["error"] for row in rows] == [
        "ZeroDivisionError: division by zero",
        "SystemExit: 3",
        "its worker died each time that it ran",
        "TypeError: a value of the type object cannot be written as JSON",
        None,
    ]


def test_a_case_outlives_one_worker(square):
    def fragile(n):
        value = square(n)
        if n == 3 and calls().count(3) == 1:
            os._exit(1)
        return value

    assert taktmap.sweep(fragile, CASES) == SQUARES


def test_ctrl_c_keeps_the_rows_and_the_sweep_resumes(square):
    def press(done, total):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(taktmap.Interrupted) as raised:
        taktmap.sweep(square, CASES, store="store", workers=1, progress=press)
    assert raised.value.result == SQUARES[:2]
    assert taktmap.sweep(square, CASES, store="store") == SQUARES
    assert sorted(calls()) == [0, 1, 2, 3, 4, 5]


def test_a_killed_sweep_resumes(square, run):
    script = """import os, taktmap
def square(n):
    if n == 4:
        os.kill(os.getppid(), 9)
    return n * n
taktmap.sweep(square, taktmap.grid(n=range(6)), store="store", workers=1)"""
    # This waits for the worker too, which holds the pipe.
    run(sys.executable, "-c", script, status=[-9])
    assert taktmap.sweep(square, CASES, store="store") == SQUARES
    assert sorted(calls()) == [4, 5]


def test_a_store_may_be_cut_anywhere(square):
    taktmap.sweep(square, CASES[:2], store="store", workers=1)
    whole = Path("store").read_bytes()
    ends = [at for at, byte in enumerate(whole) if byte == ord("\n")]
    for size in [0, 5] + [end + step for end in ends for step in (-1, 0, 1)]:
        Path("store").write_bytes(whole[:size])
        assert taktmap.sweep(square, CASES[:2], store="store", workers=1) == SQUARES[:2]
        assert Path("store").read_bytes() == whole


def test_a_store_knows_cases_in_any_order_and_number(square):
    taktmap.sweep(square, taktmap.grid(n=numpy.arange(3)), store="store")
    rows = taktmap.sweep(square, CASES[::-1] + CASES, store="store")
    assert rows == SQUARES[::-1] + SQUARES
    assert sorted(calls()) == [0, 1, 2, 3, 4, 5]


def test_failed_cases_run_again_only_if_asked(square):
    first = taktmap.sweep(lambda n: n * n * n // n, CASES, store="store")
    assert taktmap.sweep(square, CASES, store="store") == first != SQUARES
    assert taktmap.sweep(square, CASES, store="store", retry=True) == SQUARES
    assert taktmap.sweep(square, CASES, store="store") == SQUARES
    assert calls() == [0]


def test_other_files_are_refused_and_left_alone(square):
    taktmap.sweep(square, CASES, store="store")
    Path("store").write_text(Path("store").read_text().replace('"case"', "", 1))
    for name, message in [("rover.yaml", "not the store"), ("store", ":2: .* damaged")]:
        before = Path(name).read_bytes()
        with pytest.raises(taktmap.InputError, match=message):
            taktmap.sweep(square, CASES, store=name)
        assert Path(name).read_bytes() == before


def test_two_sweeps_cannot_share_a_store(square):
    words = [sys.executable, "-c", "import taktmap; taktmap.sweep(int, [], store='s')"]
    second = []

    def intrude(done, total):
        second.append(subprocess.run(words, capture_output=True, text=True))

    taktmap.sweep(square, CASES[:1], store="s", progress=intrude)
    assert "s: another sweep is using it" in second[0].stderr


def test_cases_that_cannot_be_rows_are_refused(waters):
    for case, message in [
        ({"model": waters}, "cannot be stored"),
        ({"error": 1}, "key"),
    ]:
        with pytest.raises(taktmap.InputError, match=message):
            taktmap.sweep(print, [case])


def test_axes_are_not_taken_for_cases():
    with pytest.raises(taktmap.InputError, match="taktmap.grid"):
        taktmap.sweep(abs, {"seed": [1, 2]})
