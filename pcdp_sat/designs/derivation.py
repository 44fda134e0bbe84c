"""How an object was obtained."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Derivation:
    """`result` follows by `rule` from the ingredients. It prints as a tree."""

    result: str
    rule: str
    ingredients: tuple["Derivation", ...] = ()

    def __str__(self) -> str:
        lines = [f"{self.result}: {self.rule}"]
        for ingredient in self.ingredients:
            first, *rest = str(ingredient).splitlines()
            lines += [f"  - {first}", *(f"    {line}" for line in rest)]
        return "\n".join(lines)

    @classmethod
    def from_dict(cls, tree: dict[str, Any]) -> "Derivation":
        """The inverse of `dataclasses.asdict`."""
        ingredients = tuple(map(cls.from_dict, tree["ingredients"]))
        return cls(str(tree["result"]), str(tree["rule"]), ingredients)


def pcdp_name(n: int, m: int, index: int) -> str:
    return f"({n}, {m}, {index})-PCDP"


def set_name(n: int, m: int, count: int, index: int) -> str:
    return f"({n}, {m}, {index})-set of {count}"
