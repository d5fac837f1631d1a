"""Processes that share out the points of a slow objective."""

import copyreg
import multiprocessing
import os
import pickle
import signal
import threading
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from ._objective import AtPoint, Call
from ._session import Array

# Each worker keeps the calls. Where processes are forked, those need not be pickled, so a lambda will do.
calls: list[Call] = []


def begin(given: list[Call]) -> None:
    calls[:] = given
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Forked workers would otherwise all draw the same noise.
    np.random.seed()
    threading.Thread(target=follow_parent, daemon=True).start()


def follow_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)


def evaluate(outputs: list[str], x: Array) -> list[Array]:
    try:
        return AtPoint(calls, outputs)(x)
    except Exception as error:
        if not can_be_sent(error):
            # Unpickling calls the constructor with error.args, which one with other parameters refuses.
            state = {name: value for name, value in vars(error).items() if can_be_sent(value)}
            copyreg.pickle(type(error), lambda same: (rebuild, (type(same), same.args, state)))
        if not can_be_sent(error):
            raise RuntimeError(f"a worker cannot send back {error!r}") from error
        raise


def can_be_sent(value: object) -> bool:
    try:
        pickle.loads(pickle.dumps(value))
    except Exception:  # noqa: BLE001 (a constructor may raise anything)
        return False
    return True


def rebuild(kind: type[Exception], args: tuple[object, ...], state: dict[str, object]) -> Exception:
    error = kind.__new__(kind)
    error.args = args
    vars(error).update(state)
    return error


class Pool:
    def __init__(self, given: list[Call], workers: int) -> None:
        self.workers, self.busy = workers, False
        self.executor = ProcessPoolExecutor(workers, initializer=begin, initargs=(given,))

    def map(self, outputs: list[str], points: Array) -> list[list[Array]]:
        self.busy = True
        share = max(1, len(points) // (4 * self.workers))
        found = list(self.executor.map(partial(evaluate, outputs), points, chunksize=share))
        self.busy = False
        return found

    def close(self) -> None:
        if self.busy:
            # The executor would wait for the calls under way. It has no public way to end them before Python 3.14.
            for process in list(self.executor._processes.values()):
                process.kill()
        self.executor.shutdown(cancel_futures=True)
