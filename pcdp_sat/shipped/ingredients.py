"""The shipped ingredients: the paper's examples, and the tables that the solver found."""

import json
from functools import cache
from typing import Any

from pcdp_sat.shipped.files import instance_path

TABLED = 256
"""With the constructions, the tables give every CDM and HDM this far, and PDMs twice as far."""


@cache
def paper_examples() -> dict[str, Any]:
    examples: dict[str, Any] = json.loads(instance_path("paper.json").read_text("utf-8"))
    return examples


@cache
def _table(kind: str) -> dict[tuple[int, int], dict[str, Any]]:
    entries = map(json.loads, instance_path(f"{kind}.jsonl").read_text("utf-8").splitlines())
    return {(entry["n"], entry["hole"]): entry for entry in entries}


def stored_orders(kind: str) -> list[tuple[int, int]]:
    """The pairs (n, hole) in the table of "cdm", "hdm" or "pdm"."""
    return sorted(order for order, entry in _table(kind).items() if entry["matrix"])


def stored_rows(kind: str, n: int, hole: int = 0) -> tuple[list[list[int]], str] | None:
    """A matrix, still to be verified, and how it was found."""
    entry = _table(kind).get((n, hole))
    return (entry["matrix"], _rule(entry)) if entry and entry["matrix"] else None


def stored_refutation(kind: str, n: int, hole: int = 0) -> str | None:
    """How it was proved that there is no such matrix of 4 rows."""
    entry = _table(kind).get((n, hole))
    return (
        f"stored: {entry['derivation']['rule']}"
        if entry and entry["status"] == "impossible"
        else None
    )


def _rule(entry: dict[str, Any]) -> str:
    return f"stored, from {entry['derivation']['rule']}"
