"""Checking a DRAT proof, by the quickest checker that is installed."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from pcdp_sat.reading.text import decode
from pcdp_sat.support.errors import InputError, InvalidDesignError, RunError, import_extra


def proof_text(data: bytes) -> str:
    """Text DRAT, from either form. Each step of a binary proof ends in a zero byte."""
    if data[:1] in (b"a", b"d") and b"\0" in data and data[1:4:2] != b"\0\0":
        return "".join(_binary_steps(data))
    try:
        return decode(data)
    except InputError:
        raise InvalidDesignError("the proof is neither text nor binary DRAT") from None


def _binary_steps(data: bytes) -> Iterator[str]:
    *steps, rest = data.split(b"\0")
    for step in [*steps, *[b"?"] * bool(rest)]:
        if step[:1] not in (b"a", b"d") or step[-1] > 127:
            raise InvalidDesignError("the binary proof is damaged, or cut short")
        literals, number, shift = [], 0, 0
        for byte in step[1:]:  # seven bits a byte, and the lowest bit is the sign
            number, shift = number | (byte & 127) << shift, shift + 7
            if byte < 128:
                literals.append(f"{'-' * (number & 1)}{number >> 1} ")
                number = shift = 0
        yield "d " * (step[:1] == b"d") + "".join(literals) + "0\n"


def check_drat(formula: str, proof: str) -> None:
    """Raises `InvalidDesignError` unless the proof refutes the formula."""
    if (program := shutil.which("drat-trim")) and _passes_drat_trim(program, formula, proof):
        return
    dratify = import_extra("dratify", "proofs")
    with suppress(ImportError):
        import_module("cdclkit.native")  # it registers its checker with dratify
    try:
        verdict = dratify.check_proof(dratify.parse_dimacs(formula), proof)
    except ValueError as error:
        raise InvalidDesignError(f"the proof is not DRAT: {error}") from None
    if not (verdict.ok and verdict.reached_empty):
        raise InvalidDesignError(f"the proof does not refute the formula: {verdict.reason}")


def _passes_drat_trim(program: str, formula: str, proof: str) -> bool:
    """False if it gives no verdict, as when it crashes or runs out of time."""
    try:
        with tempfile.TemporaryDirectory() as folder:
            paths = Path(folder, "formula.cnf"), Path(folder, "proof.drat")
            for path, text in zip(paths, (formula, proof), strict=True):
                path.write_text(text, "utf-8")
            run = subprocess.run([program, *paths], capture_output=True, stdin=subprocess.DEVNULL)
    except OSError as error:
        raise RunError(f"drat-trim could not be run: {error.strerror}") from None
    lines = run.stdout.splitlines()
    if b"s NOT VERIFIED" in lines:
        raise InvalidDesignError("the proof does not refute the formula: drat-trim rejects it")
    return b"s VERIFIED" in lines
