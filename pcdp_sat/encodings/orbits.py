"""A PCDP on the orbits of a group, as specified in `encodings/orbits.md`."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pcdp_sat.bounds.counting import evenest_sizes, fewest_pairs
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.symmetry import describe_maps
from pcdp_sat.encodings.model import Encoding
from pcdp_sat.encodings.pcdp import constraint_clauses, require_constraints
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.boolean_model import Model

Generator = tuple[int, ...]
"""a, b, and then the image of each block under x -> ax + b."""


def orbits_of(permutations: Iterable[Ints]) -> Ints:
    """The number of each element's orbit. The orbits are in the order of their least elements."""
    maps = list(permutations)
    least = np.arange(len(maps[0]))
    while True:
        before = least
        for image in maps:
            least = np.minimum(least, least[image])
        least = least[least]
        if np.array_equal(least, before):
            return np.asarray(np.cumsum(least == np.arange(len(least)))[least] - 1)


@dataclass(frozen=True)
class OrbitEncoding(Encoding):
    request: Request
    index: int
    generators: tuple[Generator, ...]
    choices: int | None = None
    """Leave each orbit only so many blocks, drawn by the seed. A loose case can spare the rest."""
    seed: int = 0

    def __str__(self) -> str:
        n, m = self.request.n, self.request.m
        return f"PCDP with n = {n}, m = {m}, index <= {self.index}, on orbits"

    @property
    def is_complete(self) -> bool:
        return False

    @property
    def under(self) -> str:
        maps = describe_maps(self.generators)
        return f" on the orbits of {maps}" if maps else ""

    @cached_property
    def _moves(self) -> list[tuple[Ints, Ints]]:
        """What each generator does to the points, and to the blocks."""
        n = self.request.n
        return [((a * np.arange(n) + b) % n, np.array(blocks)) for a, b, *blocks in self.generators]

    @cached_property
    def _x(self) -> Ints:
        """[point, block]: the variable."""
        images = (
            (points[:, None] * len(blocks) + blocks).ravel() for points, blocks in self._moves
        )
        return 1 + orbits_of(images).reshape(self.request.n, -1)

    @cached_property
    def point_orbits(self) -> int:
        return int(orbits_of(points for points, _ in self._moves).max()) + 1

    @property
    def size(self) -> int:
        n, m = self.request.n, self.request.m
        shared = min(self.choices or m, m) ** 2 // m + 1
        differences = self.point_orbits * n * (shared + 2 * min(self.index, n)) // 2
        return differences + n * n + constraint_clauses(self.request)

    def build(self) -> Model:
        model, x = Model(), self._x
        model.new(int(x.max()))
        orbit_of = orbits_of(points for points, _ in self._moves)
        is_allowed, draws = np.zeros(x.max() + 1, bool), np.random.PCG64(self.seed)
        for orbit in range(orbit_of.max() + 1):
            points = np.flatnonzero(orbit_of == orbit)
            allowed = x[points[0], self._possible_blocks(points)]
            if self.choices:
                allowed = allowed[np.argsort(draws.random_raw(len(allowed)))[: self.choices]]
            is_allowed[allowed] = True
            model.require_count([allowed], 1, 1)
            if not len(allowed):
                return model
        model.require_any(-np.flatnonzero(~is_allowed)[1:])
        self._limit_sizes(model, x, is_allowed)
        self._limit_differences(model, x, is_allowed)
        require_constraints(model, x, self.request)
        return model

    @cached_property
    def _class_of(self) -> Ints:
        """Of each difference. Those of one class occur equally often."""
        n = self.request.n
        return orbits_of([-np.arange(n) % n, *((moved - moved[0]) % n for moved, _ in self._moves)])

    def _possible_blocks(self, points: Ints) -> Ints:
        """An orbit's first point is in one block, and the orbit alone fits the index."""
        choices = self._x[points[0]]
        classes = self._class_of[points[1:] - points[0]]
        class_sizes = np.bincount(self._class_of)
        is_in_class = classes[:, None] == np.arange(len(class_sizes))
        pairs = len(points) * ((self._x[points[1:]] == choices).T.astype(int) @ is_in_class)
        is_single = (choices[:, None] == choices).sum(axis=1) == 1
        return np.flatnonzero(is_single & (pairs <= self.index * class_sizes).all(axis=1))

    def _limit_sizes(self, model: Model, x: Ints, is_allowed: Ints) -> None:
        """The blocks of an orbit are equally large, and too large or too small ones overfill."""
        n, m = x.shape
        least, most = self.request.size_limits()
        orbit_of = orbits_of(blocks for _, blocks in self._moves)
        for orbit in range(orbit_of.max() + 1):
            blocks = np.flatnonzero(orbit_of == orbit)
            copies, others = len(blocks), m - len(blocks)
            allowed = [
                size
                for size in range(
                    least[blocks].max(), min(most[blocks].min(), (n - others) // copies) + 1
                )
                if (others or size * copies == n)
                and copies * size * (size - 1) + fewest_pairs(n - size * copies, others)
                <= self.index * (n - 1)
            ]
            members = x[:, blocks[0]]
            model.require_sum(
                members[is_allowed[members]], min(allowed, default=1), max(allowed, default=0)
            )

    def _limit_differences(self, model: Model, x: Ints, is_allowed: Ints) -> None:
        n, points = len(x), np.arange(len(x))
        sizes = evenest_sizes(self.request)
        is_tight = self.index * (n - 1) == sizes @ (sizes - 1)
        images = [(moved[:, None] * n + moved).ravel() for moved, _ in self._moves]
        pair_orbit = orbits_of([*images, np.arange(n * n).reshape(n, n).T.ravel()]).reshape(n, n)
        for d in np.unique(self._class_of, return_index=True)[1][1:]:
            _, firsts, orbit = np.unique(
                pair_orbit[points, (points + d) % n], return_index=True, return_inverse=True
            )
            together = model.new(len(firsts))
            here, there = x[firsts], x[(firsts + d) % n]
            pair = np.broadcast_to(together[:, None], here.shape)
            is_open = is_allowed[here] & is_allowed[there]
            model.require_any(-here[is_open], -there[is_open], pair[is_open])
            if is_tight:
                model.require_any(-here, there, -pair)
            least = self.index if is_tight else 0
            model.require_sum(together[orbit[is_open.any(axis=1)[orbit]]], least, self.index)

    def decode(self, true_variables: Iterable[int]) -> Ints:
        values = np.isin(self._x, list(true_variables))
        return np.where(values.any(axis=1), values.argmax(axis=1), -1)
