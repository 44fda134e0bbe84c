"""Scopes, what is declared in them, and which declaration a name refers to."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from pcdp_sat.reading.source.tokens import Token


@dataclass(eq=False)
class Scope:
    kind: str
    """namespace, struct, class, union, enum or block."""
    name: str = ""
    parent: "Scope | None" = None
    declarations: dict[str, list["Declaration"]] = field(default_factory=lambda: defaultdict(list))
    children: dict[str, "Scope"] = field(default_factory=dict)
    members: list["Declaration"] = field(default_factory=list)
    is_open: bool = False
    """Can names come into it from elsewhere, by `using`, from a base class or under an #if?"""
    underlying: Sequence[Token] = ()
    """The type that an enumeration is based on."""
    depth: int = 0

    @property
    def path(self) -> str:
        return ".".join(filter(None, (self.parent.path if self.parent else "", self.name)))


@dataclass(eq=False)
class Declaration:
    role: str
    """variable, type, function or enumerator; or assignment or argument, which declare nothing."""
    name: Token
    scope: Scope
    position: int
    """Of its name, among the file's tokens."""
    specifiers: Sequence[Token] = ()
    base: Scope | None = None
    """The struct or the enumeration that the same statement defines."""
    dimensions: list[Sequence[Token]] = field(default_factory=list)
    is_pointer: bool = False
    initializer: Sequence[Token] = ()
    is_cut_short: bool = False
    follows_break: bool = False
    """For an enumerator: may there be others before it, unseen?"""
    unknown_macros: tuple[str, ...] = ()
    """The unknown macros that decide whether it is compiled."""

    @property
    def has_value(self) -> bool:
        return bool(self.initializer) or self.role == "enumerator"


def enclosing_scopes(scope: Scope | None) -> list[Scope]:
    """The scope and those around it, from the inside out."""
    scopes = []
    while scope:
        scopes.append(scope)
        scope = scope.parent
    return scopes


class Lookup:
    def __init__(self) -> None:
        self.root = Scope("namespace")
        self.outside_blocks: dict[str, list[Declaration]] = defaultdict(list)

    def declare(self, declaration: Declaration) -> None:
        name = declaration.name.text
        scope = declaration.scope
        scope.declarations[name].append(declaration)
        scope.members.append(declaration)
        if scope.kind != "block":
            self.outside_blocks[name].append(declaration)

    def declarations_of(
        self, name: Sequence[Token], scope: Scope, position: int
    ) -> list[Declaration]:
        """The one that a name refers to, or all those that it may."""
        word = name[-1].text
        everywhere = self.outside_blocks.get(word, [])
        if len(name) > 1:
            owner = self.scope_named(name[:-2], scope)
            if owner and word in owner.declarations:
                return owner.declarations[word]
            return everywhere if owner and owner.is_open else []
        is_open = False
        for outer in enclosing_scopes(scope):
            is_ordered = outer.kind in ("block", "namespace")
            declared = outer.declarations.get(word, ())
            if found := [d for d in declared if d.position <= position or not is_ordered]:
                is_uncertain = is_open or all(declaration.unknown_macros for declaration in found)
                if is_uncertain and outer.kind != "block":
                    return list(dict.fromkeys([*found, *everywhere]))
                return found
            is_open = is_open or outer.is_open
        return everywhere if is_open else []

    def scope_named(self, name: Sequence[Token], scope: Scope) -> Scope | None:
        """The empty name is that of the whole file, as in `::N`."""
        words = [token.text for token in name if token.text != "::"]
        if not words:
            return self.root
        starts = [self.root] if name[0].text == "::" else enclosing_scopes(scope)
        found = next((outer for outer in starts if words[0] in outer.children), None)
        for word in words:
            found = found and found.children.get(word)
        return found
