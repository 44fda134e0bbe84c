"""The ways to search for an ingredient: directly, or as a matrix with a hole and its filler."""

from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from typing import Any

from pcdp_sat.bounds.arguments import EXHAUSTIVE
from pcdp_sat.constructions import fill_hole, pdm_from_matrix, shrink_hole
from pcdp_sat.constructions.ingredient_recipes import FILLING, REMOVING, SHRINKING, TRIMMING
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.ingredients import DifferenceMatrix
from pcdp_sat.designs.matrix_request import Ingredient, Matrix, source_of_pdm
from pcdp_sat.engines.exact_cover.engine import Found, refuse_if_too_large, search_matrices
from pcdp_sat.engines.scheduler import Engine, Turns
from pcdp_sat.engines.standing import Standing
from pcdp_sat.engines.threads import Threads
from pcdp_sat.support.arithmetic import divisors
from pcdp_sat.support.errors import InputError

Route = Generator[int, None, Found | None]
"""Yields the work done, and returns what it found, or None if it gives up."""


def exact_cover_engine(standing: Standing[Matrix], wanted: Ingredient) -> Engine:
    def turns() -> Turns:
        found = yield from search(wanted, standing.seed, standing.threads)
        if found and found.matrix:
            standing.offer(found.matrix, found.derivation)
        elif found:
            standing.raise_bound(EXHAUSTIVE.gives(1, found.derivation.rule))

    searched = source_of_pdm(wanted.n) if wanted.kind == "pdm" else wanted
    refuse_if_too_large(searched.n, searched.rows)
    return Engine(turns())


def search(wanted: Ingredient, seed: int, threads: Threads) -> Route:
    """Share the work among all routes, until one gets there."""
    spent = dict.fromkeys(_routes(wanted, seed, threads), 0)
    while spent:
        route = min(spent, key=spent.__getitem__)
        try:
            work = next(route)
        except StopIteration as end:
            if isinstance(end.value, Found):
                return end.value
            del spent[route]
        else:
            spent[route] += work
            yield work
    return None


def _routes(wanted: Ingredient, seed: int, threads: Threads) -> Iterator[Route]:
    n = wanted.n
    # An (n,4,1;w)-HDM needs n >= 4w. Those with 12 | n - w can have the most symmetry.
    holes = sorted((w for w in divisors(n) if (n - w) % 2 == 0 and 8 <= w <= n // 4), reverse=True)
    holes = [w for w in holes if (n - w) % 12 == 0] or holes
    if wanted.kind == "pdm":
        for hole in holes:
            yield _filled(wanted, Ingredient.of("pdm", hole), fill_hole, FILLING, seed, threads)
        yield _trimmed(wanted, seed, threads)
        return
    yield _direct(wanted, seed, threads)
    if wanted.rows != 4:
        return
    for hole in holes:
        if hole % (wanted.hole or 1) == 0 and hole >= 4 * wanted.hole:
            filler = Ingredient(wanted.kind, hole, wanted.hole)
            yield _filled(wanted, filler, shrink_hole, SHRINKING, seed, threads)


def _direct(wanted: Ingredient, seed: int, threads: Threads) -> Route:
    for step in search_matrices(wanted.n, wanted.rows, wanted.hole, seed, threads):
        if isinstance(step, Found):
            return step
        yield step
    return None


def _filled(
    wanted: Ingredient,
    filler: Ingredient,
    fill: Callable[[Any, Any], Matrix],
    rule: str,
    seed: int,
    threads: Threads,
) -> Route:
    inner = yield from search(filler, seed, threads)
    if not (inner and inner.matrix):
        return None
    outer = yield from _direct(Ingredient("hdm", wanted.n, filler.n), seed, threads)
    if not (outer and outer.matrix):
        return None
    derivation = Derivation(str(wanted), rule, (outer.derivation, inner.derivation))
    return Found(fill(outer.matrix, inner.matrix), derivation)


def _trimmed(wanted: Ingredient, seed: int, threads: Threads) -> Route:
    source = source_of_pdm(wanted.n)
    for step in search_matrices(source.n, 4, source.hole, seed, threads):
        if not isinstance(step, Found):
            yield step
        elif isinstance(step.matrix, DifferenceMatrix):
            rule = REMOVING if source.hole == 2 else TRIMMING
            with suppress(InputError):  # the next matrix may have columns to spare
                return Found(
                    pdm_from_matrix(step.matrix), Derivation(str(wanted), rule, (step.derivation,))
                )
    return None
