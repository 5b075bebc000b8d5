"""Interrupts, optional packages, and the examples."""

import doctest
import runpy
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import polyadj


@pytest.fixture
def default_interrupts():
    """A shell starts its background jobs with SIGINT ignored, and Python then leaves it so."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


def test_another_thread_runs_during_native_work_and_can_interrupt_it(default_interrupts):
    # This job takes hours. The timer's thread can only send its signal if the GIL is free.
    a = polyadj.PolyMatrix(np.random.default_rng(1).integers(0, 2**62, (300, 300)))
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        polyadj.det(a, algorithm="berkowitz")
    assert polyadj.det([[2]]) == 2


@pytest.mark.parametrize(
    "product",
    [
        "polyadj.mul(a, a, algorithm='schoolbook')",
        "while True: a @ a",
        "polyadj.mul(objects, objects, zero=0.0, one=1.0)",
    ],
)
def test_a_product_can_be_interrupted(product):
    # The last job holds the GIL, so the signal comes from the system's timer.
    script = f"""
import signal, numpy, polyadj
a = polyadj.PolyMatrix(numpy.ones((4000, 20, 20), dtype=int))
objects = [[1.0] * 2000] * 2000
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.alarm(2)
try:
    {product}
except KeyboardInterrupt:
    print("interrupted")
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "interrupted\n"


def test_sympy_and_numpy_are_optional():
    script = "import sys, polyadj; print(polyadj.det([[1, 2], [3, 4]]), {'sympy', 'numpy'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "-2 set()\n"


@pytest.mark.parametrize("path", sorted(Path(__file__).parents[1].glob("examples/*.py")), ids=lambda path: path.stem)
def test_examples(path, capsys, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "argv", [str(path), str(tmp_path / "figure.png")])
    runpy.run_path(str(path))
    assert capsys.readouterr().out


@pytest.mark.parametrize("module", [polyadj, polyadj._functions, polyadj._forms])
def test_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="the system does not list a process's threads")
def test_tiny_jobs_start_no_thread_and_agree_with_the_others():
    # A forked child has only the thread that forked it, so any pool would have to be built anew.
    script = """
import os, numpy as np, polyadj
shapes = [(64, 1, 1), (16, 2, 2), (7, 3, 3), (4, 4, 4), (2, 5, 5), (1, 8, 8)]
rings = ["Z[x]", "GF(2)[x]", "GF(998244353)[x]", "GF(2^64-59)[x]", "Z/2^64[x]", "Z/614889782588491410[x]"]
rng = np.random.default_rng(1)
matrices = [polyadj.PolyMatrix(rng.integers(0, 2**32, shape), ring=ring) for shape in shapes for ring in rings]

def answers(**keywords):
    for a in matrices:
        yield polyadj.det(a, **keywords), polyadj.adjugate(a, **keywords), polyadj.mul(a, a, **keywords)
        try:
            yield polyadj.inverse(a, **keywords)
        except polyadj.SingularMatrixError as error:
            yield str(error)

if child := os.fork():
    raise SystemExit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
tiny = list(answers())
assert len(os.listdir("/proc/self/task")) == 1
assert tiny == list(answers(verify=True))
assert len(os.listdir("/proc/self/task")) > 1
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120)
