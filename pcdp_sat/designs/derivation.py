"""How an object was obtained."""

from dataclasses import dataclass, fields
from typing import Any


@dataclass(frozen=True)
class Derivation:
    """How a design was obtained, as a tree of steps. `print` shows the tree.

    Attributes:
        result: The object that this step gives, such as "(21, 7, 3)-PCDP".
        rule: The construction or the search that gave it. It is for people, and may be reworded.
        ingredients: The derivations of the objects that this step started from.
        seed: The seed, if this step was a search that depends on one.
        first_found_by: If this step took a design from the atlas, how that was found.
        splits_blocks: Does this step split the blocks of its ingredient, to have more of them?

    Examples:
        >>> from pcdp_sat import find
        >>> derivation = find(21, 7).derivation
        >>> derivation.result, derivation.ingredients[0].result, derivation.seed
        ('(21, 7, 3)-PCDP', '(7,4,1)-CDM', None)
        >>> find(21, 7, method="search", seed=5).derivation.seed
        5
    """

    result: str
    rule: str
    ingredients: tuple["Derivation", ...] = ()
    seed: int | None = None
    first_found_by: str | None = None
    splits_blocks: bool = False

    @property
    def depends_on_seed(self) -> bool:
        """Might another seed have given another result, at this step or an earlier one?"""
        return self.seed is not None or any(step.depends_on_seed for step in self.ingredients)

    def __str__(self) -> str:
        lines = [f"{self.result}: {self.rule}"]
        for ingredient in self.ingredients:
            first, *rest = str(ingredient).splitlines()
            lines += [f"  - {first}", *(f"    {line}" for line in rest)]
        return "\n".join(lines)

    def to_dict(self) -> dict[str, Any]:
        """The tree as JSON holds it, without the fields that are at their defaults."""
        ingredients = [step.to_dict() for step in self.ingredients]
        tree = {"result": self.result, "rule": self.rule, "ingredients": ingredients}
        for name, default in _OPTIONAL.items():
            if getattr(self, name) != default:
                tree[name] = getattr(self, name)
        return tree

    @classmethod
    def from_dict(cls, tree: dict[str, Any]) -> "Derivation":
        """The inverse of `to_dict`. Raises `KeyError` for a step that lacks one of its keys."""
        ingredients = tuple(map(cls.from_dict, tree["ingredients"]))
        optional = {name: tree[name] for name in _OPTIONAL if name in tree}
        return cls(str(tree["result"]), str(tree["rule"]), ingredients, **optional)


_OPTIONAL = {field.name: field.default for field in fields(Derivation)[3:]}


def searched(result: str, engine: str, seed: int) -> Derivation:
    return Derivation(result, f"{engine}, seed {seed}", seed=seed)


def pcdp_name(n: int, m: int, index: int) -> str:
    return f"({n}, {m}, {index})-PCDP"


def set_name(n: int, m: int, count: int, index: int) -> str:
    return f"({n}, {m}, {index})-set of {count}"
