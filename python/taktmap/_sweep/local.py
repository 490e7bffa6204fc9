"""Jobs on this machine's processes.

The standard pools can neither stop a running job nor say which one killed its worker. Workers are
forked, so that the function may be a lambda or come from a notebook.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from collections import Counter, deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait

from .outcome import DIED, Arrivals, Job, Outcome

# A case is given up once this many workers have died of it.
MOST_DEATHS = 3


def _serve(jobs: Sequence[Job], line: Connection, theirs: list[Connection]) -> None:
    # A terminal sends Ctrl-C to every process, and it is for the parent to answer.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for other in theirs:  # Or no worker would notice that the parent is gone.
        other.close()
    with suppress(EOFError, ConnectionError):
        while True:
            outcome = jobs[line.recv()]()
            sys.stdout.flush()
            line.send(outcome)


class _Worker:
    def __init__(self, jobs: Sequence[Job], others: Iterable[_Worker]) -> None:
        context = multiprocessing.get_context("fork")
        self.line, far_end = context.Pipe()
        lines = [self.line, *(other.line for other in others)]
        self._process = context.Process(target=_serve, args=(jobs, far_end, lines))
        self._process.start()
        far_end.close()
        self.job: int | None = None

    def begin(self, job: int) -> None:
        self.job = job
        with suppress(ConnectionError):  # `outcome` reports the death.
            self.line.send(job)

    def outcome(self) -> Outcome | None:
        """None if the process died."""
        try:
            outcome: Outcome = self.line.recv()
        except (EOFError, OSError):
            return None
        return outcome

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self.line.close()


def run(jobs: Sequence[Job], count: int | None) -> Arrivals:
    count = count or len(os.sched_getaffinity(0))
    waiting = deque(range(len(jobs)))
    deaths: Counter[int] = Counter()
    workers: list[_Worker] = []
    try:
        while True:
            for worker in workers:
                if worker.job is None and waiting:
                    worker.begin(waiting.popleft())
            while waiting and len(workers) < count:
                workers.append(_Worker(jobs, workers))
                workers[-1].begin(waiting.popleft())
            busy = [(each, each.job) for each in workers if each.job is not None]
            if not busy:
                return

            ready = wait([worker.line for worker, _ in busy])
            ended = []
            for worker, job in busy:
                if worker.line not in ready:
                    continue
                worker.job = None
                if outcome := worker.outcome():
                    ended.append((job, outcome))
                    continue
                workers.remove(worker)
                worker.end()
                deaths[job] += 1
                if deaths[job] < MOST_DEATHS:
                    waiting.appendleft(job)
                else:
                    ended.append((job, DIED))
            if ended:
                yield ended
    finally:
        for worker in workers:
            worker.end()
