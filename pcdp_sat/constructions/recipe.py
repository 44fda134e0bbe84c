"""What can be built, apart from the building of it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from pcdp_sat.designs.derivation import Derivation, pcdp_name
from pcdp_sat.designs.design import Design
from pcdp_sat.support.errors import InputError

_Product = TypeVar("_Product", covariant=True)
_Ready = TypeVar("_Ready")


@dataclass(frozen=True)
class Recipe(Generic[_Product]):
    """A construction with its arguments. Those that are recipes are its ingredients."""

    result: str
    rule: str
    construction: Callable[..., _Product]
    arguments: tuple[Any, ...] = ()
    step: Derivation | None = None
    """Its derivation, where that holds more than the result and the rule."""

    @staticmethod
    def of(
        step: Derivation, construction: Callable[..., _Ready], *arguments: object
    ) -> "Recipe[_Ready]":
        return Recipe(step.result, step.rule, construction, arguments, step)

    @staticmethod
    def ready(product: _Ready, derivation: Derivation) -> "Recipe[_Ready]":
        return Recipe.of(derivation, lambda: product)

    @property
    def derivation(self) -> Derivation:
        ingredients = (a.derivation for a in self.arguments if isinstance(a, Recipe))
        step = self.step or Derivation(self.result, self.rule)
        return replace(step, ingredients=(*step.ingredients, *ingredients))

    def build(self) -> _Product:
        return self.construction(
            *(a.build() if isinstance(a, Recipe) else a for a in self.arguments)
        )


@dataclass(frozen=True)
class Plan:
    """A promise of a design with m blocks of at most `largest` points, and at most this index."""

    n: int
    m: int
    index: int
    largest: int
    recipe: Recipe[Design]
    sizes: frozenset[int] = frozenset()
    """Sizes that some block is sure to have."""

    @classmethod
    def of(
        cls,
        parameters: tuple[int, int, int],
        largest: int,
        rule: str,
        construction: Callable[..., Design],
        *arguments: object,
        sizes: Iterable[int] = (),
    ) -> "Plan":
        recipe = Recipe(pcdp_name(*parameters), rule, construction, arguments)
        return cls.by(recipe, parameters, largest, sizes)

    @classmethod
    def by(
        cls,
        recipe: Recipe[Design],
        parameters: tuple[int, int, int],
        largest: int,
        sizes: Iterable[int] = (),
    ) -> "Plan":
        n, m, index = parameters
        # If the blocks fall short of the largest size by one point in all, one block does.
        shortfall = m * largest - n
        if shortfall <= 1:
            sizes = [*sizes, largest - shortfall]
        return cls(n, m, index, largest, recipe, frozenset(sizes))

    @property
    def derivation(self) -> Derivation:
        return self.recipe.derivation

    def build(self) -> Design:
        return self.recipe.build()


def require(condition: object, what: str) -> None:
    if not condition:
        raise InputError(f"this construction needs {what}")
