"""Times `auto` beside the named algorithms over a grid of sizes, through the command line, on one thread.

    python benches/sweep.py target/release/polyadj [det|adjugate|mul] [RING...]

Each line gives the milliseconds of `auto` and of its rivals. A `!` marks `auto` as over 1.3 times the best of them.
For `adjugate`, the last column is the time of `inverse` over that of `auto`. It needs NumPy.
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

#: The modulus of each ring, where 0 stands for the integers, with coefficients of 32 bits.
RINGS = {"p30": 998244353, "p16": 65521, "p60": 2**60 - 93, "safe31": 2147483579, "two": 2, "2^32": 2**32, "Z": 0}
SIZES = [2, 3, 4, 6, 8, 12, 16, 17, 24, 32, 33, 48, 64, 96, 128, 192, 256]
DEGREES = [0, 1, 2, 7, 8, 9, 63, 64, 65, 1023, 1024, 1025]
PRODUCTS = ["schoolbook", "karatsuba", "ntt", "fft", "vandermonde"]
ADJUGATES = ["evaluation", "kernel", "elimination", "minors", "berkowitz"]
#: A rival this many times slower than the best is dropped at larger n.
HOPELESS = 6
#: A degree's sizes end once `auto` takes this many milliseconds.
LONGEST = 120


def milliseconds(command: list[str], algorithm: str, patience: float) -> tuple[float, str]:
    """The best of a few runs, and the algorithm that ran. The time is infinite if it does not apply, or is slow."""
    times: list[float] = []
    while len(times) < 2 or len(times) < 7 and sum(times) < 60:
        try:
            run = subprocess.run([*command, "--algorithm", algorithm], capture_output=True, timeout=patience)
        except subprocess.TimeoutExpired:
            return math.inf, ""
        if run.returncode:
            return math.inf, ""
        stats = json.loads(run.stderr.splitlines()[-1])
        times.append(1e3 * stats["compute_seconds"])
    return min(times), stats["algorithm"]


def sweep(binary: str, operation: str, name: str, degree: int, path: Path) -> None:
    modulus, rivals = RINGS[name], PRODUCTS if operation == "mul" else ADJUGATES
    ring = (f"Z/{modulus}" if modulus else "Z") + ("[x]" if degree else "")
    flags = ["--ring", ring, "--threads=1", "--stats", "--output=/dev/null", f"--format={'npz' if modulus else 'json'}"]
    files = [str(path)] * (2 if operation == "mul" else 1)
    for n in SIZES:
        np.save(path, np.random.default_rng(n).integers(0, modulus or 2**32, (degree + 1, n, n), dtype=np.uint64))
        auto, chosen = milliseconds([binary, operation, *files, *flags], "auto", 30)
        others = [rival for rival in rivals if rival != chosen]
        times = {rival: milliseconds([binary, operation, *files, *flags], rival, 3)[0] for rival in others}
        best = min([auto, *times.values()])
        cells = [f"{rival} {time:.3g}" for rival, time in times.items() if time < math.inf]
        if operation == "adjugate":
            cells.append(f"inverse {milliseconds([binary, 'inverse', *files, *flags], 'auto', 30)[0] / auto:.2f}x")
        mark = "!" if auto > 1.3 * best else " "
        print(f"{mark} {operation} {name} n={n} d={degree}: auto ({chosen}) {auto:.3g}", *cells, sep=" | ", flush=True)
        # The methods that are fast for large n start slowly.
        late = ("evaluation", "kernel", "ntt", "vandermonde")
        rivals = [rival for rival in rivals if times.get(rival, 0) < HOPELESS * best or rival in late]
        if auto > LONGEST / (1 if modulus else 4):
            return


def main() -> None:
    binary, operation, *names = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        for name in names or RINGS:
            for degree in DEGREES:
                sweep(binary, operation, name, degree, Path(folder, "a.npy"))


if __name__ == "__main__":
    main()
