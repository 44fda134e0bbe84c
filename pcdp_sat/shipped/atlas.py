"""The file of the shipped atlas: the designs and bounds that cannot be derived at once."""

import json
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

from pcdp_sat.designs.answer import Answer, Bound
from pcdp_sat.designs.derivation import Derivation, pcdp_name
from pcdp_sat.shipped.files import instance_path

MAX_LENGTH = 256
_HEADER = {"format_version": 1, "kind": "atlas"}


class StoredDesign(NamedTuple):
    """As the file has it, still to be verified."""

    m: int
    claimed_index: int
    derivation: Derivation
    sequence: list[int]


@cache
def _text() -> str:
    return instance_path("atlas.jsonl").read_text("utf-8")


@cache
def _entries(n: int) -> list[dict[str, Any]]:
    """The lines of one length stand together, so only they are parsed."""
    if n > MAX_LENGTH:
        return []
    text, prefix = _text(), f'{{"n":{n},'
    entries, start = [], text.find(prefix)
    while start >= 0 and text.startswith(prefix, start):
        end = text.index("\n", start)
        entries.append(json.loads(text[start:end]))
        start = end + 1
    return entries


def stored_designs(n: int) -> list[StoredDesign]:
    designs = []
    for entry in _entries(n):
        if "sequence" in entry:
            m, index, how = entry["m"], entry["index"], entry["how"]
            step = Derivation(pcdp_name(n, m, index), f"atlas, from {how}", first_found_by=how)
            designs.append(StoredDesign(m, index, step, entry["sequence"]))
    return designs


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
    steps = [answer.derivation]
    while steps[-1].ingredients:
        steps.append(steps[-1].ingredients[0])
    how = ", from ".join(step.first_found_by or step.rule for step in steps)
    cell = {"n": answer.n, "m": answer.m, "index": answer.index}
    return cell | {"how": how, "sequence": answer.design.sequence}


def bound_entry(answer: Answer) -> dict[str, Any]:
    bound = answer.bound
    cell = {"n": answer.n, "m": answer.m, "lower_bound": bound.value}
    return cell | {"argument": bound.argument, "moduli": bound.moduli, "reason": bound.reason}


def to_text(entries: Iterable[dict[str, Any]]) -> str:
    return "".join(json.dumps(entry, separators=(",", ":")) + "\n" for entry in (_HEADER, *entries))
