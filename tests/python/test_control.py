"""Progress, Ctrl-C and threads. Each test waits for an event, never for a time."""

import os
import signal
import subprocess
import sys
import threading

import pytest
import taktmap


def once_found(action):
    def progress(now):
        if now.value is not None:
            action(now)

    return progress


def test_progress_can_end_the_search_with_its_best(endless):
    seen = []

    def stop(now):
        seen.append(now)
        raise StopIteration

    result = taktmap.optimize(**endless, progress=once_found(stop))
    [last] = seen
    assert (result.status, result.to_dict()["stop"]) == ("feasible", "interrupt")
    assert last.bound <= result.value <= last.value * (1 + 1e-9)


def test_an_error_in_the_callback_comes_back_with_its_traceback(endless):
    def faulty(now):
        return 1 / 0

    with pytest.raises(ZeroDivisionError) as raised:
        taktmap.optimize(**endless, progress=faulty)
    assert raised.traceback[-1].name == "faulty"


def test_ctrl_c_keeps_the_best_so_far(endless):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    press = once_found(lambda now: os.kill(os.getpid(), signal.SIGINT))
    try:
        with pytest.raises(taktmap.Interrupted) as raised:
            taktmap.optimize(**endless, progress=press)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert taktmap.analyze(endless["model"], raised.value.result).schedulable


# The other thread sees the main one inside the library only if that has let go of the GIL.
INTERRUPTED_FROM_A_THREAD = """
import os, signal, sys, threading, time, taktmap
signal.signal(signal.SIGINT, signal.default_int_handler)

def press(main=threading.get_ident()):
    inside = 0
    while inside < 10:
        time.sleep(0.01)
        here = sys._current_frames()[main].f_code.co_name == "optimize"
        inside = inside + 1 if here else 0
    os.kill(os.getpid(), signal.SIGINT)

model = taktmap.generate(40, load=0.3)
threading.Thread(target=press, daemon=True).start()
try:
    taktmap.optimize(model, objective="sum-ratio", engine=sys.argv[1], time_limit=1e6)
except KeyboardInterrupt as error:
    print(error.result.to_dict()["stop"])
"""


@pytest.mark.parametrize("engine", ["search", "milp"])
def test_other_threads_run_and_signals_are_heard_without_a_callback(engine):
    words = [sys.executable, "-c", INTERRUPTED_FROM_A_THREAD, engine]
    assert subprocess.check_output(words, text=True, timeout=300) == "interrupt\n"


def test_threads_may_share_a_model(waters):
    results = []

    def solve():
        results.append(taktmap.optimize(waters, analysis="jitter", time_limit=500))

    threads = [threading.Thread(target=solve) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert [result.value for result in results] == [761_584_000] * 4
