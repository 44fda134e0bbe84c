"""The ways to search for an ingredient: directly, or as a matrix with a hole and its filler."""

from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from typing import Any

from pcdp_sat.arithmetic import divisors
from pcdp_sat.constructions import fill_hole, remove_columns, shrink_hole
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.ingredients import DifferenceMatrix
from pcdp_sat.errors import InputError
from pcdp_sat.ingredients.cover_search import search_matrices
from pcdp_sat.ingredients.request import Found, Ingredient, Matrix
from pcdp_sat.search.crew import Crew

Route = Generator[int, None, Found | None]
"""Yields the work done, and returns what it found, or None if it gives up."""


def search(wanted: Ingredient, seed: int, crew: Crew) -> Route:
    """Share the work among all routes, until one gets there."""
    spent = dict.fromkeys(_routes(wanted, seed, crew), 0)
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


def _routes(wanted: Ingredient, seed: int, crew: Crew) -> Iterator[Route]:
    n = wanted.n
    # An (n,4,1;w)-HDM needs n >= 4w. Those with 12 | n - w can have the most symmetry.
    holes = sorted((w for w in divisors(n) if w % 2 == 0 and 8 <= w <= n // 4), reverse=True)
    holes = [w for w in holes if (n - w) % 12 == 0] or holes
    if wanted.kind == "pdm":
        for hole in holes:
            filler, rule = Ingredient("pdm", hole), "filling in a hole, Proposition 6.2"
            yield _filled(wanted, filler, fill_hole, rule, seed, crew)
        if n % 2 == 0:
            yield _trimmed(wanted, seed, crew)
        return
    yield _direct(wanted, seed, crew)
    for hole in holes if wanted.hole and wanted.rows == 4 else ():
        if hole % wanted.hole == 0 and hole >= 4 * wanted.hole:
            filler, rule = Ingredient("hdm", hole, wanted.hole), "one HDM in the hole of another"
            yield _filled(wanted, filler, shrink_hole, rule, seed, crew)


def _direct(wanted: Ingredient, seed: int, crew: Crew) -> Route:
    for step in search_matrices(wanted.n, wanted.rows, wanted.hole, seed, crew):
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
    crew: Crew,
) -> Route:
    inner = yield from search(filler, seed, crew)
    if not (inner and inner.matrix):
        return None
    outer = yield from _direct(Ingredient("hdm", wanted.n, filler.n), seed, crew)
    if not (outer and outer.matrix):
        return None
    derivation = Derivation(str(wanted), rule, (outer.derivation, inner.derivation))
    return Found(fill(outer.matrix, inner.matrix), derivation)


def _trimmed(wanted: Ingredient, seed: int, crew: Crew) -> Route:
    for step in search_matrices(wanted.n, 4, 2, seed, crew):
        if not isinstance(step, Found):
            yield step
        elif isinstance(step.matrix, DifferenceMatrix):
            rule = "removing two columns, Lemma 6.2"
            with suppress(InputError):  # the next matrix may have two columns to spare
                return Found(
                    remove_columns(step.matrix), Derivation(str(wanted), rule, (step.derivation,))
                )
    return None
