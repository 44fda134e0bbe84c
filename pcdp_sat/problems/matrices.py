"""The ingredient matrices. One either exists or not, so every design costs 0."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from pcdp_sat.bounds.arguments import COUNTING, EXHAUSTIVE, PARITY
from pcdp_sat.constructions.ingredient_recipes import (
    cdm_recipe,
    hdm_recipe,
    pdm_recipe,
    stored_matrix,
    stored_pdm,
)
from pcdp_sat.constructions.matrices import pdm_from_matrix
from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Bound, Status
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.ingredients import DifferenceMatrix
from pcdp_sat.designs.matrix_request import Ingredient, IngredientAnswer, Matrix, source_of_pdm
from pcdp_sat.encodings.matrices import matrix_encoding
from pcdp_sat.encodings.model import Encoding, refuse_if_too_large
from pcdp_sat.engines.scheduler import Engine
from pcdp_sat.engines.standing import Standing
from pcdp_sat.problems.pipeline import Problem, solve
from pcdp_sat.shipped.ingredients import stored_refutation
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.effort import SOLVER_NAMES, Effort, takes_effort
from pcdp_sat.support.errors import InputError

_LEAST_PDM = 7
_MAX_PDM_FOR_SAT = 15


@takes_effort
def find_ingredient(
    kind: str,
    n: int,
    *,
    hole: int | None = None,
    rows: int | None = None,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[IngredientAnswer], None] | None = None,
) -> IngredientAnswer:
    """Find a difference matrix over Z_n, from which the constructions build designs.

    Args:
        kind: "cdm" for a cyclic difference matrix, in which any two rows differ by each element
            of Z_n once. "hdm" for a holey one, in which they differ by each element outside a
            subgroup. "pdm" for an extendible partial one: see `ExtendiblePDM`.
        n: The order of the group.
        hole: The order of the subgroup, for an "hdm". The default is 2, 4 or 6, as in Theorem 6.2
            of Chee, Ling and Yin, arXiv:1008.1615.
        rows: The number of rows of a "cdm" or an "hdm", with the row of zeros. The default is 4.
            A "pdm" always has 3.
        method: "auto" tries constructions, stored matrices, and then a search. "construct",
            "stored", "search" (by exact cover), "sat" and "cpsat" each use just one.
        $effort
        progress: It is given the answer so far, when a search begins and when it ends.

    Returns:
        An `IngredientAnswer`, with the verified `matrix`, and the status "found", "impossible"
        or "unknown".

    Raises:
        InputError: If the arguments make no sense, or are too large for the method.
        RunError: If a solver or the machine fails.

    Examples:
        >>> from pcdp_sat import find_ingredient
        >>> find_ingredient("cdm", 35)
        found: (35,4,1)-CDM: linear, Proposition 5.3
        >>> find_ingredient("hdm", 100).matrix
        <(100,4,1;4)-HDM>
    """
    problem = MatrixProblem(Ingredient.of(kind, n, hole, rows))
    return solve(problem, Effort(method, time_limit, seed, workers), progress)


@dataclass(frozen=True)
class MatrixProblem(Problem[Matrix, IngredientAnswer]):
    ingredient: Ingredient

    @property
    def worst(self) -> int:
        return 0

    def cost(self, design: Matrix) -> int:
        return 0

    def admit(self, proposal: Ints | Matrix) -> Matrix | None:
        """For a PDM, an engine may offer a matrix of 4 rows to drop columns from."""
        if (
            self.ingredient.kind == "pdm"
            and isinstance(proposal, np.ndarray)
            and len(proposal) == 4
        ):
            source = source_of_pdm(self.ingredient.n)
            try:
                return pdm_from_matrix(DifferenceMatrix(source.n, proposal, source.hole))
            except InputError:
                return None
        if isinstance(proposal, DifferenceMatrix):
            proposal = proposal.with_zero_row().rows[: self.ingredient.rows]
        return self.verified(proposal if isinstance(proposal, np.ndarray) else proposal.rows)

    def verified(self, proposal: Ints) -> Matrix:
        return self.ingredient.verified(proposal)

    def encoding(self, cost: int) -> Encoding:
        return matrix_encoding(self.ingredient)

    def bound(self, use_stored: bool = True) -> Bound:
        wanted = self.ingredient
        if wanted.kind == "pdm" and wanted.n < _LEAST_PDM:
            room = f"Z_{wanted.n} has room for {3 * wanted.n - 3}"
            return COUNTING.gives(1, f"the missing triples hold 18 differences, and {room}")
        has_odd_hole = (wanted.hole or 1) % 2 == 1
        if wanted.kind != "pdm" and wanted.rows >= 3 and wanted.n % 2 == 0 and has_odd_hole:
            sums = "the differences of any two rows sum to n/2"
            return PARITY.gives(1, f"{sums}, so three rows give n/2 + n/2 = n/2")
        refutation = stored_refutation(wanted.kind, wanted.n, wanted.hole) if use_stored else None
        if refutation and (wanted.kind == "pdm" or wanted.rows >= 4):
            return EXHAUSTIVE.gives(1, refutation)
        return COUNTING.gives(0, "nothing rules it out")

    def constructions(self, standing: Standing[Matrix], effort: Effort) -> Iterator[Recipe[Matrix]]:
        wanted = self.ingredient
        if wanted.kind == "pdm":
            return filter(None, [pdm_recipe(wanted.n)])
        if wanted.kind == "cdm":
            return filter(None, [cdm_recipe(wanted.n, wanted.rows)])
        return filter(None, [hdm_recipe(wanted.n, wanted.hole)] if wanted.rows <= 4 else [])

    def stored(self, standing: Standing[Matrix]) -> Iterator[Recipe[Matrix]]:
        wanted = self.ingredient
        if wanted.kind == "pdm":
            return filter(None, [stored_pdm(wanted.n)])
        return filter(None, [stored_matrix(wanted.n, wanted.hole)] if wanted.rows <= 4 else [])

    def engines(self, standing: Standing[Matrix], method: str) -> list[Engine]:
        wanted = self.ingredient
        # Exact cover reaches a PDM only through another matrix, so it cannot rule one out.
        if method == "auto" and wanted.kind == "pdm" and wanted.n <= _MAX_PDM_FOR_SAT:
            method = "sat"
        if method in SOLVER_NAMES:
            # These load subprocess and pickle.
            from pcdp_sat.engines.solvers.draws import matrix_models
            from pcdp_sat.engines.solvers.on_orbits import orbit_engine

            refuse_if_too_large(self.encoding(0))
            source = source_of_pdm(wanted.n) if wanted.kind == "pdm" else wanted
            return [
                orbit_engine(
                    standing, method, self.encoding, lambda: matrix_models(source, standing.seed)
                )
            ]
        from pcdp_sat.engines.exact_cover.routes import exact_cover_engine  # numba

        return [exact_cover_engine(standing, wanted)]

    def answer(self, standing: Standing[Matrix]) -> IngredientAnswer:
        wanted, derivation = self.ingredient, standing.derivation
        if standing.status is Status.IMPOSSIBLE:
            derivation = Derivation(str(wanted), standing.bound.reason)
        deadline = standing.deadline
        return IngredientAnswer(
            wanted, standing.design, derivation, deadline.interrupted, timed_out=deadline.timed_out
        )
