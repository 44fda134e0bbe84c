"""ingredient -> parity -> constructions and tables -> search -> verifier -> answer"""

from pcdp_sat.clock import Deadline
from pcdp_sat.constructions.ingredient_recipes import cdm_recipe, hdm_recipe, pdm_recipe
from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.constructions.stored import stored_matrix, stored_pdm
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.ingredients import DifferenceMatrix
from pcdp_sat.ingredients.request import Found, Ingredient, IngredientAnswer, Matrix
from pcdp_sat.search.crew import Crew
from pcdp_sat.search.effort import Effort
from pcdp_sat.search.exact.model import refuse_if_too_large
from pcdp_sat.search.exact.outcome import SOLVER_NAMES
from pcdp_sat.search.exact.solver import Solver

_MAX_PDM_FOR_SAT = 15


def find_ingredient(
    kind: str,
    n: int,
    *,
    hole: int = 0,
    rows: int = 4,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
) -> IngredientAnswer:
    """A "cdm", an "hdm" or an extendible "pdm" over Z_n. The options are those of `find`.

    >>> find_ingredient("cdm", 35)
    found: (35,4,1)-CDM: linear, Proposition 5.3
    """
    return solve_ingredient(
        Ingredient(kind, n, hole, rows), Effort(method, time_limit, seed, workers)
    )


def solve_ingredient(wanted: Ingredient, effort: Effort) -> IngredientAnswer:
    deadline, found = Deadline(effort.time_limit), None
    with deadline.catching_interrupts():
        found = _parity_obstacle(wanted) or _look_up(wanted, effort.method)
        method = effort.method
        if method == "auto":
            # Exact cover reaches a PDM only through an HDM, so it cannot rule one out.
            is_small = wanted.n <= _MAX_PDM_FOR_SAT or wanted.n % 2
            method = "sat" if wanted.kind == "pdm" and is_small else "search"
        if not found and method == "search":
            found = _by_exact_cover(wanted, effort, deadline)
        if not found and method in SOLVER_NAMES:
            found = _by_solver(wanted, method, effort, deadline)
    matrix, derivation = found or (None, None)
    if isinstance(matrix, DifferenceMatrix):
        matrix = wanted.verified(matrix.with_zero_row().rows[: wanted.rows])
    return IngredientAnswer(wanted, matrix, derivation, deadline.interrupted)


def _parity_obstacle(wanted: Ingredient) -> Found | None:
    if wanted.kind == "pdm" or wanted.rows < 3 or wanted.n % 2 or (wanted.hole or 1) % 2 == 0:
        return None
    reason = "the differences of any two rows sum to n/2, so three rows give n/2 + n/2 = n/2"
    return Found(None, Derivation(str(wanted), reason))


def _look_up(wanted: Ingredient, method: str) -> Found | None:
    n, builds = wanted.n, method != "stored"
    recipe: Recipe[Matrix] | None
    if method not in ("auto", "construct", "stored"):
        return None
    if wanted.kind == "pdm":
        recipe = pdm_recipe(n) if builds else stored_pdm(n)
    elif wanted.kind == "cdm" and builds:
        recipe = cdm_recipe(n, wanted.rows)
    elif wanted.rows <= 4:
        recipe = hdm_recipe(n, wanted.hole) if builds else stored_matrix(n, wanted.hole)
    else:
        return None
    return Found(recipe.build(), recipe.derivation) if recipe else None


def _by_exact_cover(wanted: Ingredient, effort: Effort, deadline: Deadline) -> Found | None:
    from pcdp_sat.ingredients import cover_search, routes

    cover_search.refuse_if_too_large(wanted.n, wanted.rows)
    with Crew(effort.threads, deadline) as crew:
        search = routes.search(wanted, effort.seed, crew)
        try:
            while not deadline.passed:
                next(search)
        except StopIteration as end:
            return end.value if isinstance(end.value, Found) else None
    return None


def _by_solver(
    wanted: Ingredient, backend: str, effort: Effort, deadline: Deadline
) -> Found | None:
    refuse_if_too_large(wanted.encoding)
    with Solver(backend, deadline, effort.seed, effort.threads) as solver:
        outcome = solver.attempt(wanted.encoding)
    name = SOLVER_NAMES[backend]
    if outcome.satisfiable is None:
        return None
    if not outcome.satisfiable:
        return Found(None, Derivation(str(wanted), f"{name} finds none"))
    matrix = wanted.verified(wanted.encoding.decode(outcome.true_variables))
    return Found(matrix, Derivation(str(wanted), f"{name}, seed {effort.seed}"))
