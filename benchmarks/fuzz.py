"""Feed damaged files to every reader. Each must end in a result or in a clean refusal.

python benchmarks/fuzz.py SECONDS [SEED]

A file that does not is kept in the current folder. Make it a test.
"""

import contextlib
import io
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import openpyxl

from pcdp_sat.cli import run

PATIENCE = 10
WRITTEN = {
    "find 12 4 --channels 1:7:2": "txt json csv h tex sage g",
    "find 7 7 --count 3 --rounds": "txt json csv h tex sage g",
    "ingredient hdm 8": "txt json jsonl tex sage g",
    "table --n 13:14 --m 3:4": "txt json jsonl csv tex",
    "sync find 25 2 --index 3": "txt json",
    "enumerate 10 3": "txt json",
}
LAYOUTS = "set", "blocks", "sequence", "digits", "tuples", "cdm", "hdm", "pdm"
TOKENS = [
    *(bytes([byte]) for byte in b"{}[]()<>,;:=*+-/%#\"'\\.\n\t _&|^@!?$\0\xff"),
    *b"0 -1 1e999 0x 99999999999999999999 1.5 nan null true .. ** << /* */ // range( for".split(),
    *(b"\n#if X\n", b"\n#else\n", b"\n#endif\n", b"\n#define X X X\n", b"[]", b"{}", b"&a *a"),
]
OPTIONS = [
    *[""] * 14,
    *(f"--as {layout}" for layout in LAYOUTS),
    *("--column 2", "--column all", "--line 2", "--name route", "--length 7", "--window 3"),
    *("--define X=2", "--undefine X", "--decimal comma", "--channels 0:9"),
]


def quietly(*arguments: str) -> tuple[int, str]:
    output, errors = io.TextIOWrapper(io.BytesIO()), io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(errors):
        return run(list(arguments)), errors.getvalue()


def samples() -> list[tuple[str, bytes]]:
    """The tests' files, and one of each format that pcdp writes. It fills the current folder."""
    for number, (line, suffixes) in enumerate(WRITTEN.items()):
        for suffix in suffixes.split():
            quietly(*line.split(), "-o", f"{number}.{suffix}")
    book = openpyxl.Workbook()
    for row in ("slot", "channel"), (0, 5), (1, 9), (2, 7):
        book.active.append(row)
    book.save("book.xlsx")
    files = [*Path().iterdir(), *(Path(__file__).resolve().parents[1] / "tests/inputs").rglob("*")]
    return [(file.suffix, file.read_bytes()) for file in sorted(files) if file.is_file()]


def damaged(data: bytes, other: bytes, rng: random.Random) -> bytes:
    for _ in range(rng.choice([1, 1, 1, 2, 3, 6])):
        at, start = rng.randint(0, len(data)), rng.randint(0, len(other))
        token = rng.choice(TOKENS)
        added = rng.choice([b"", token, token, token * 400, other[start : start + 40]])
        data = data[:at] + added + data[at + rng.choice([0, 0, 1, 1, 2, 8, 40, 9999]) :]
    return data


def give_up(*_: object) -> None:
    raise RuntimeError(f"no answer in {PATIENCE} s")


def fuzz(seconds: float, seed: int) -> Counter[int]:
    rng, codes, home = random.Random(seed), Counter[int](), Path.cwd()
    signal.signal(signal.SIGALRM, give_up)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        files, end = samples(), time.monotonic() + seconds
        while time.monotonic() < end:
            (suffix, data), (other_suffix, other) = rng.sample(files, 2)
            path = Path("case" + rng.choice([*[suffix] * 6, other_suffix, ""]))
            path.write_bytes(damaged(data, other, rng))
            options = rng.choice(OPTIONS)
            signal.alarm(PATIENCE)
            code, message = quietly("verify", str(path), *options.split())
            signal.alarm(0)
            codes[code] += 1
            if code not in (0, 1, 2, 3):
                kept = home / f"found-{seed}-{codes.total()}{path.suffix}"
                kept.write_bytes(path.read_bytes())
                print(kept.name, options, message.strip()[:200], flush=True)
    return codes


if __name__ == "__main__":
    codes = fuzz(float(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0)
    print(f"{codes.total()} files; by exit code: {dict(sorted(codes.items()))}")
    raise SystemExit(not set(codes) <= {0, 1, 2, 3})
