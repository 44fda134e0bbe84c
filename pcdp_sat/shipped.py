"""The file of the shipped atlas: the designs and bounds that cannot be derived at once."""

import json
from collections.abc import Iterable
from functools import cache
from typing import Any

from pcdp_sat.data import instance_path
from pcdp_sat.designs.answer import Answer, Bound
from pcdp_sat.designs.derivation import Derivation, pcdp_name
from pcdp_sat.designs.design import Design

MAX_LENGTH = 256
_SOURCE = "atlas, from "
_HEADER = {"format_version": 1, "kind": "atlas"}


@cache
def _lines() -> list[str]:
    return instance_path("atlas.jsonl").read_text("utf-8").splitlines()


@cache
def _entries(n: int) -> list[dict[str, Any]]:
    prefix = f'{{"n":{n},'
    return [json.loads(line) for line in _lines() if line.startswith(prefix)]


def stored_design(n: int, m: int) -> tuple[Design, Derivation] | None:
    """The stored design of least index with at most m blocks, verified again."""
    entries = [entry for entry in _entries(n) if "sequence" in entry and entry["m"] <= m]
    if not entries:
        return None
    entry = min(entries, key=lambda entry: (entry["index"], -entry["m"]))
    design = Design(entry["sequence"])
    return design, Derivation(pcdp_name(n, design.m, design.index), _SOURCE + entry["how"])


def stored_bound(n: int, m: int) -> Bound | None:
    for entry in _entries(n):
        if entry["m"] == m and "argument" in entry:
            return Bound(
                entry["lower_bound"], entry["argument"], entry["reason"], tuple(entry["moduli"])
            )
    return None


def design_entry(answer: Answer) -> dict[str, Any]:
    assert answer.design
    assert answer.derivation
    steps = [answer.derivation, *answer.derivation.ingredients]
    how = ", from ".join(step.rule.removeprefix(_SOURCE) for step in steps)
    cell = {"n": answer.n, "m": answer.m, "index": answer.index}
    return cell | {"how": how, "sequence": answer.design.sequence}


def bound_entry(answer: Answer) -> dict[str, Any]:
    bound, cell = answer.bound, {"n": answer.n, "m": answer.m, "lower_bound": answer.lower_bound}
    return cell | {"argument": bound.argument, "moduli": bound.moduli, "reason": bound.reason}


def to_text(entries: Iterable[dict[str, Any]]) -> str:
    return "".join(json.dumps(entry, separators=(",", ":")) + "\n" for entry in (_HEADER, *entries))
