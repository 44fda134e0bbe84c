"""Checking a DRAT proof, by the quickest checker that is installed.

A checker may keep a literal that a deleted clause has forced, and then let a RAT step contradict
it. So no checker is ever given both deletions and RAT. `docs/bounds.md` has the argument.
"""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from pcdp_sat.reading.text import decode
from pcdp_sat.support.errors import InputError, InvalidDesignError, RunError, import_extra
from pcdp_sat.support.interrupts import run_interruptibly

_COMMENT = re.compile(r"^[ \t]*c.*", re.MULTILINE)
_STEP = re.compile(r"\s*+(d\s*+)?((?:-?[1-9][0-9]{0,8}+\s++)*+)0(?!\S)")
_VARIABLE = re.compile(r"[1-9][0-9]*")
_RUP_ONLY = "allowing only RUP steps"
_NO_DELETIONS = "ignoring deletions"
_NEEDS_RAT = (
    "p cnf 3 4\n2 3 0\n2 -3 0\n-2 3 0\n-2 -3 0\n",
    ["1 0\n", "-1 2 0\n", "0\n"],
)
"""A formula, and a valid proof that rests on its first step, which is RAT and not RUP."""


class Verdict(NamedTuple):
    checker: str
    """Its name, and the mode that it ran in."""
    fault: str | None = None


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
    if rest or any(step[:1] not in (b"a", b"d") or step[-1] > 127 for step in steps):
        raise InvalidDesignError("the binary proof is damaged, or cut short")
    for step in steps:
        literals, number, shift = [], 0, 0
        for byte in step[1:]:  # seven bits a byte, and the lowest bit is the sign
            number, shift = number | (byte & 127) << shift, shift + 7
            if byte < 128:
                literals.append(f"-{number >> 1} " if number & 1 else f"{number >> 1} ")
                number = shift = 0
        prefix = "d " if step[:1] == b"d" else ""
        yield prefix + "".join(literals) + "0\n"


def _steps(proof: str) -> list[str]:
    """One line of plain DRAT for each, so that no checker can read the proof in its own way."""
    text, steps, end = _COMMENT.sub("", proof), [], 0
    while step := _STEP.match(text, end):
        words = [*(["d"] if step[1] else []), *step[2].split(), "0\n"]
        steps.append(" ".join(words))
        end = step.end()
    if rest := text[end:].lstrip():
        line = text.count("\n", 0, len(text) - len(rest)) + 1
        raise InvalidDesignError(f"the proof is not DRAT: line {line} is no clause that ends in 0")
    return steps


def _with_few_variables(formula: str, steps: list[str]) -> list[str]:
    """Number a proof's own variables on from the formula's. Checkers allocate by the largest."""
    header = re.search(r"^p cnf (\d+)", formula, re.MULTILINE)
    used = {abs(int(word)) for word in set(chain.from_iterable(map(str.split, steps))) - {"d"}}
    last = int(header[1]) if header else 0
    own = sorted(variable for variable in used if variable > last)
    names = {str(old): str(new) for new, old in enumerate(own, last + 1) if old != new}
    if not names:
        return steps
    return [_VARIABLE.sub(lambda old: names.get(old[0], old[0]), step) for step in steps]


def check_drat(formula: str, proof: str) -> Verdict:
    """Does the proof refute the formula? Raises `InvalidDesignError` if it is no DRAT at all."""
    steps = _with_few_variables(formula, _steps(proof))
    additions = [step for step in steps if not step.startswith("d")]
    # Allowing only RUP is the quicker mode, and it is enough for every proof that pcdp writes.
    if _drat_trim_can_forbid_rat():
        verdict = _ask_drat_trim(formula, steps, allow_rat=False)
        if verdict and not verdict.fault:
            return verdict
    if verdict := _ask_drat_trim(formula, additions, allow_rat=True):
        return verdict
    verdict = _ask_dratify(formula, steps, allow_rat=False)
    return _ask_dratify(formula, additions, allow_rat=True) if verdict.fault else verdict


def _ask_dratify(formula: str, steps: list[str], allow_rat: bool) -> Verdict:
    dratify = import_extra("dratify", "proofs")
    with suppress(ImportError):
        import_module("cdclkit.native")  # it registers its checker with dratify
    name = "dratify's native checker" if dratify.native_available() else "dratify"
    checker = f"{name}, {_NO_DELETIONS if allow_rat else _RUP_ONLY}"
    try:
        clauses = dratify.parse_dimacs(formula)
        result = run_interruptibly(
            lambda: dratify.check_proof(clauses, "".join(steps), check_rat=allow_rat)
        )
    except ValueError as error:
        return Verdict(checker, str(error))
    return Verdict(checker, None if result.ok and result.reached_empty else result.reason)


def _drat_trim_can_forbid_rat() -> bool:
    """Find out by trying, because a release from before May 2023 ignores the flag in silence."""
    verdict = _ask_drat_trim(*_NEEDS_RAT, allow_rat=False)
    return verdict is not None and verdict.fault is not None


def _ask_drat_trim(formula: str, steps: list[str], allow_rat: bool) -> Verdict | None:
    """None if it is not installed or gives no verdict, as when it crashes or runs out of time."""
    if not (program := shutil.which("drat-trim")):
        return None
    try:
        with tempfile.TemporaryDirectory() as folder:
            paths = Path(folder, "formula.cnf"), Path(folder, "proof.drat")
            for path, text in zip(paths, (formula, "".join(steps)), strict=True):
                path.write_text(text, "utf-8")
            run = subprocess.run(
                # Without -I, it guesses whether the proof is text.
                [program, *paths, "-I", *([] if allow_rat else ["-U"])],
                capture_output=True,
                stdin=subprocess.DEVNULL,
            )
    except OSError as error:
        raise RunError(f"drat-trim could not be run: {error.strerror}") from None
    checker = f"drat-trim, {_NO_DELETIONS if allow_rat else _RUP_ONLY}"
    lines = run.stdout.splitlines()
    if b"s NOT VERIFIED" in lines:
        return Verdict(checker, "a step does not follow, or the empty clause is not reached")
    return Verdict(checker) if b"s VERIFIED" in lines else None
