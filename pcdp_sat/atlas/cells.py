"""What a store keeps of one cell, and its row in the database."""

import json
import math
from dataclasses import asdict
from typing import Any, NamedTuple

from pcdp_sat.atlas.places import Place
from pcdp_sat.bounds.arguments import ARGUMENTS
from pcdp_sat.designs.answer import Bound, CellAnswer, Status
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.support.errors import whole_number

Row = dict[str, Any]


class History(NamedTuple):
    """How the searches for a design at the present bound have gone."""

    turns: int = 0
    """Those at earlier bounds too, so that no seed is used twice."""
    spent: float = 0
    promise: float = 0
    """How many designs that time should have given, to judge by its near misses."""


class Cell(NamedTuple):
    answer: CellAnswer
    seconds: float = 0
    """The longest time limit under which the cell has been searched."""
    history: History = History()
    false_bound: int | None = None
    """A stored bound that the cell's own design refutes. The answer does without it."""

    @property
    def place(self) -> Place:
        return Place.of(self.answer)

    @property
    def is_open(self) -> bool:
        return self.answer.status is not Status.OPTIMAL


def best_of(cells: list[Cell]) -> Cell:
    """The best design and the best bound of several records of one cell. Ties go to the first."""
    place, answers = cells[0].place, [cell.answer for cell in cells]
    best = min(answers, key=lambda answer: answer.design.index if answer.design else place.n + 1)
    # A design is verified, and so outranks any bound that it contradicts.
    ceiling = place.n if best.index is None else best.index
    bounds = [a.bound for a in answers if _is_stored(a.bound) and a.lower_bound <= ceiling]
    bound = max(bounds, key=lambda bound: bound.value, default=None)
    furthest = max(cells, key=lambda cell: (cell.answer.lower_bound, cell.history))
    return Cell(
        place.answer(best.design, best.derivation, bound),
        max(cell.seconds for cell in cells),
        furthest.history._replace(turns=max(cell.history.turns for cell in cells)),
    )


def to_row(cell: Cell) -> Row:
    answer = cell.answer
    return {
        **asdict(cell.place),
        "design_index": answer.index,
        "sequence": _compact_json(answer.design.array.tolist()) if answer.design else None,
        "derivation": _compact_json(answer.derivation.to_dict()) if answer.derivation else None,
        "bound": _compact_json(asdict(answer.bound)) if _is_stored(answer.bound) else None,
        "seconds": cell.seconds,
        **cell.history._asdict(),
    }


def from_row(row: Row) -> Cell:
    """The design is verified. A damaged row raises whatever error it runs into."""
    place = Place(row["n"], row["m"], whole_number("its count", row["count"], 1))
    design = how = bound = false_bound = None
    if row["sequence"] is not None:
        design = place.design(json.loads(row["sequence"]))
        how = Derivation.from_dict(json.loads(row["derivation"]))
        if design.index != row["design_index"]:
            raise ValueError(f"it claims index {row['design_index']}, but holds a {design}")
    if row["bound"] is not None:
        fields = json.loads(row["bound"])
        bound = Bound(**fields | {"moduli": tuple(fields["moduli"])})
        if not _is_stored(bound):
            raise ValueError(f"its bound rests on the unknown argument {bound.argument!r}")
        if whole_number("its bound", bound.value, 0) > (design.index if design else place.n):
            false_bound, bound = bound.value, None
    turns = whole_number("its number of turns", row["turns"], 0)
    history = History(turns, float(row["spent"]), float(row["promise"]))
    if not all(0 <= number < math.inf for number in history):
        raise ValueError("its history has a number that is negative or infinite")
    return Cell(place.answer(design, how, bound), float(row["seconds"]), history, false_bound)


def _is_stored(bound: Bound) -> bool:
    return bound.argument in ARGUMENTS and ARGUMENTS[bound.argument].is_stored


def _compact_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))
