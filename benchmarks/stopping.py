"""How soon a run ends after its time limit, and after Ctrl-C.

python benchmarks/stopping.py [time_limit] [ctrl_c]

Everything is timed as a whole process. One verification is `pcdp verify` on the result,
or on the table given if `improve` has no result.
"""

import os
import random
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path

import numpy as np
from measuring import PCDP, run_sections

_ALLOWED_SECONDS = 2
_TIME_LIMIT = 1
_ROUNDS = int(os.environ.get("PCDP_CASES", "4"))
_SEED = int(os.environ.get("PCDP_SEED", "0"))
_WARMING = [
    "find 300 17",
    "find 51 4",
    "find 9000 9 --min-gap 2",
    "find 40 8 --count 3 --min-gap 2",
    "find 40 8 --count 3 --zone 2 --method search",
    "find 40 8 --count 3 --window 9 --neighbours 1 --method search",
    "ingredient cdm 15 --method search",
    "sync find 60 2 --index 5",
    "enumerate 9 3",
]
_LONG_COMMANDS = [
    "find 83 3 --time-limit 99",
    "find 83 3 --method sat --time-limit 99",
    "find 83 3 --method cpsat --time-limit 99",
    "find 655360 37 --time-limit 99",
    "find 2000000 128 --pin 0=1",
    "find 256 64 --count 4096 --time-limit 99",
    "find 240 40 --count 8 --window 20 --time-limit 99",
    "find 20 3 --index 5 --proof new.drat --time-limit 99",
    "improve table.txt --in-place --time-limit 99",
    "improve table.txt --repair --rounds --min-gap 12 --time-limit 99",
    "verify long.npy",
    "plot long.npy --format svg",
    "plan 1:10000 40",
    "enumerate 40 4 --time-limit 99",
    "ingredient cdm 75 --rows 5 --time-limit 99",
    "ingredient cdm 27:45:6 --rows 5 --method sat --time-limit 99",
    "encode 150 100 --index 200",
    "grid --n 257:300 --store grid.db",
    "grid --n 257:300 --store grid.db --budget 99",
    "merge sets.db --store all.db",
    "table",
    "check atlas",
    "check atlas --n 119 --m 2",
    "check proof bound.drat",
    "crosscheck --limit 1000",
    "sync find 2000 2 --index 100 --time-limit 99",
]


def _run(line: str) -> tuple[float, int]:
    start = time.perf_counter()
    code = subprocess.run([*PCDP, *line.split()], capture_output=True).returncode
    return time.perf_counter() - start, code


def _large_requests(rng: random.Random) -> Iterator[str]:
    """One of each kind, with sizes drawn evenly on a logarithmic scale."""

    def size(least: int, most: int) -> int:
        return round(least * (most / least) ** rng.random())

    def option() -> str:
        return rng.choice(["--balanced", "--min-gap 2", "--pin 0=1", "--rounds", "--key oak"])

    def set_of(most_hops: int) -> str:
        count = size(4, 4096)
        n = max(size(most_hops // 20, most_hops) // count, 16)
        return f"{n} {size(8, min(n, 500))} --count {count}"

    solver = rng.choice(["sat", "cpsat"])
    rows = rng.randint(4, 7)
    largest_order = int(2 ** (27 / (rows - 1)))
    yield f"find {size(100_000, 4_000_000)} {size(8, 200)}"
    yield f"find {size(100_000, 1_000_000)} {size(8, 50_000)} {option()}"
    yield f"find {size(100_000, 1_000_000)} {size(8, 50_000)} --method search"
    yield f"find {size(60, 200)} {size(3, 30)} --method {solver}"
    yield f"find {size(500, 2000) * 2 + 1} {size(4, 60)} --symmetry -1,0,1"
    yield f"find {set_of(1_000_000)}"
    yield f"find {set_of(1_000_000)} {option()}"
    yield f"find {set_of(30_000)} {rng.choice(['--zone 5', '--neighbours 1', '--window 9'])}"
    n, m = size(50_000, 1_000_000), size(8, 200)
    np.save("given.npy", np.random.default_rng(n).permutation(n) % m)
    yield "improve given.npy"
    yield "improve given.npy --repair --exclude 1"
    yield f"improve given.npy --repair --min-gap {m // 2 - 2}"
    yield f"find {n} {m} --pin 0::3=1"
    yield f"find {n} --against given.npy"
    yield f"ingredient cdm {size(largest_order // 2, largest_order - 6) // 6 * 6 + 3} --rows {rows}"
    yield f"ingredient hdm {size(128, 256) * 2} --method search"
    yield f"ingredient pdm {size(256, 512)} --method search"
    yield f"ingredient cdm {size(10, 40) * 2 + 1} --rows {rng.randint(4, 5)} --method {solver}"
    yield f"sync find {size(2000, 16384)} {size(2, 16)} --index {size(10, 800)}"
    yield f"enumerate {size(30, 64)} {size(3, 20)}"


def time_limit() -> None:
    """seconds past `--time-limit 1` on seeded large requests, beside those of one verification"""
    rng, excesses = random.Random(_SEED), []
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for line in _WARMING:
            _run(f"{line} --time-limit 1")
        for line in (line for _ in range(_ROUNDS) for line in _large_requests(rng)):
            Path("result.json").unlink(missing_ok=True)
            seconds, code = _run(f"{line} --time-limit {_TIME_LIMIT} -o result.json")
            best = "result.json" if code == 0 else "given.npy" if "improve" in line else None
            verifying = _run(f"verify {best}")[0] if best else 0
            excesses.append(seconds - _TIME_LIMIT - verifying)
            mark = "  TOO LATE" if excesses[-1] > _ALLOWED_SECONDS else ""
            print(f"{seconds - _TIME_LIMIT:6.1f} {verifying:6.1f}  exit {code}  {line}{mark}")
    print(f"{len(excesses)} requests, at most {max(excesses):.1f} s beyond one verification")


def _interrupted(line: str, times: int) -> tuple[float, int]:
    """Press Ctrl-C well into a run. Returns the seconds from the last press to the end."""
    silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([*PCDP, *line.split()], start_new_session=True, **silent) as process:
        time.sleep(2.5)
        for _ in range(times):
            time.sleep(0.05)
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        start = time.perf_counter()
        code = process.wait()
    return time.perf_counter() - start, code


def ctrl_c() -> None:
    """seconds from one Ctrl-C to the end, and from a second one, with the exit codes"""
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for line in _WARMING:
            _run(f"{line} --time-limit 1")
        np.save("long.npy", np.random.default_rng(0).permutation(4_000_000) % 100)
        np.savetxt("table.txt", np.random.default_rng(0).permutation(2000) % 50, "%d")
        _run("find 17 3 --index 5 --time-limit 120 --proof bound.drat")
        _run("grid --n 256 --m 60:64 --count 1024 --store sets.db --time-limit 0")
        for line in _LONG_COMMANDS:
            (once, code), (twice, second_code) = _interrupted(line, 1), _interrupted(line, 2)
            print(f"{once:5.2f} s, exit {code}; twice: {twice:4.2f} s, exit {second_code}  {line}")


if __name__ == "__main__":
    run_sections(time_limit, ctrl_c)
