"""The models on orbits that the solvers try, with the groups that the other engines use."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice

from pcdp_sat.designs.matrix_request import Ingredient
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.symmetry import generator_of
from pcdp_sat.encodings.matrix_orbits import MatrixOrbitEncoding
from pcdp_sat.encodings.model import Encoding
from pcdp_sat.encodings.orbits import OrbitEncoding
from pcdp_sat.engines.symmetries.matrix_groups import candidate_groups

_FIRST_DRAW, _LATER_DRAWS = 200, 40
_LARGE = 600_000
_FEW_CHOICES = 4


def design_models(request: Request, index: int, seed: int) -> Iterator[list[Encoding]]:
    from pcdp_sat.engines.symmetries.drawing import draw_symmetries, nothing_seen  # numba

    m, seen = request.m, nothing_seen()
    whole = OrbitEncoding(request, index, (generator_of(None, request.n, m),))
    for turn in count():
        draws = _LATER_DRAWS if turn else _FIRST_DRAW
        found = draw_symmetries(request.n, request.m, index, draws, (seed << 24) + turn, seen)
        models = [OrbitEncoding(request, index, tuple(map(tuple, g))) for g in found.tolist()]
        if whole.size > _LARGE and m > 4 * _FEW_CHOICES:
            models += (
                replace(whole, choices=_FEW_CHOICES + i, seed=(seed << 24) + 2 * turn + i)
                for i in range(2)
            )
        if turn == 0:
            models.append(whole)
        yield list(models)


def matrix_models(wanted: Ingredient, seed: int) -> Iterator[list[Encoding]]:
    groups = (
        group
        for group in candidate_groups(wanted.n, wanted.rows, wanted.hole, seed)
        if len(group) > 1
    )
    while True:
        drawn = islice(groups, _LATER_DRAWS)
        yield [
            MatrixOrbitEncoding(wanted.n, wanted.hole, tuple(map(tuple, g.tolist()))) for g in drawn
        ]
