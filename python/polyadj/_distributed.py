"""One job as tasks on an executor, which does all the scheduling and retrying."""

from dataclasses import replace

from . import _native
from ._settings import UNLIMITED, Executor, Settings
from .errors import UnsupportedError


def run_task(ring: str, text: str, name: str, count: int, index: int, settings: Settings) -> bytes:
    """Runs on a worker. It depends on its arguments alone, so it is safe to run twice."""
    (a,) = _native.matrices([_native.Input.read(text.encode(), UNLIMITED)], ring, UNLIMITED)
    return _native.run_task(a, name, count, index, settings)


def results(executor: Executor, name: str, a: _native.Matrix, settings: Settings) -> list[bytes]:
    if settings.algorithm not in ("auto", "evaluation"):
        raise UnsupportedError("only the algorithm `evaluation` splits into tasks")
    count, text, plain = _native.count_tasks(a, name, settings.tasks), str(a), replace(settings, executor=None)
    futures = [executor.submit(run_task, a.ring, text, name, count, index, plain) for index in range(count)]
    try:
        return [future.result() for future in futures]
    except BaseException:
        for future in futures:
            future.cancel()
        raise
