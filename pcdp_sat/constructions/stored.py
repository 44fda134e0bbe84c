"""The shipped ingredients: the paper's examples, and the tables that the solver found."""

import json
from functools import cache
from typing import Any

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.data import instance_path
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM, matrix_name


@cache
def paper_examples() -> dict[str, Any]:
    examples: dict[str, Any] = json.loads(instance_path("paper.json").read_text("utf-8"))
    return examples


@cache
def _table(kind: str) -> dict[tuple[int, int], dict[str, Any]]:
    entries = map(json.loads, instance_path(f"{kind}.jsonl").read_text("utf-8").splitlines())
    return {(entry["n"], entry["hole"]): entry for entry in entries if entry["matrix"]}


def stored_orders(kind: str) -> list[tuple[int, int]]:
    """The pairs (n, hole) in the table of "cdm", "hdm" or "pdm"."""
    return sorted(_table(kind))


def _rule(entry: dict[str, Any]) -> str:
    return f"stored, from {entry['derivation']['rule']}"


def stored_matrix(n: int, hole: int = 0) -> Recipe[DifferenceMatrix] | None:
    """Every stored CDM and HDM has 4 rows."""
    entry = _table("hdm" if hole else "cdm").get((n, hole))
    if entry is None:
        return None
    return Recipe(
        matrix_name(n, 4, hole), _rule(entry), DifferenceMatrix, (n, entry["matrix"], hole)
    )


def stored_pdm(n: int) -> Recipe[ExtendiblePDM] | None:
    entry = _table("pdm").get((n, 0))
    if entry is None:
        return None
    return Recipe(f"extendible PDM({n})", _rule(entry), ExtendiblePDM, (n, entry["matrix"]))
