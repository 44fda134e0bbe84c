"""What the names of a file stand for: their types, and the values of those that are constant."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from pcdp_sat.reading.choosing import ask_about, can_be_defined
from pcdp_sat.reading.source.c import arithmetic
from pcdp_sat.reading.source.c.arithmetic import ENUMERATION
from pcdp_sat.reading.source.c.declarations import Declarations
from pcdp_sat.reading.source.c.expressions import Operand, Parser
from pcdp_sat.reading.source.c.initializers import initialized
from pcdp_sat.reading.source.c.preprocessor import BREAKS, Preprocessor
from pcdp_sat.reading.source.c.scopes import Declaration, Scope
from pcdp_sat.reading.source.c.targets import target
from pcdp_sat.reading.source.c.types import (
    KEYWORDS,
    SEQUENCES,
    Array,
    Struct,
    Type,
    Undefined,
    bracketed,
    conventional_type,
    keyword_type,
    type_names,
)
from pcdp_sat.reading.source.machine import Meaning, NumberType, Scalar, fitted
from pcdp_sat.reading.source.tokens import (
    Token,
    spelling,
)
from pcdp_sat.reading.values import (
    CUT_SHORT,
    Items,
    Remedy,
    UncertainError,
    Unknown,
    computed,
    refused,
)

_REGIONS_BACK = 8
_MOST_DECLARATIONS = 20


class Meanings:
    def __init__(self, source: Preprocessor, declarations: Declarations) -> None:
        self.source = source
        self.lookup = declarations.lookup
        self._values: dict[Declaration, Meaning] = {}
        self._types: dict[Declaration | Scope, Type] = {}

    def site_of(self, declaration: Declaration) -> "Site":
        return Site(self, declaration.scope, declaration.position)

    def type_of(self, declaration: Declaration) -> Type:
        if declaration not in self._types:
            self._types[declaration] = Undefined(declaration.name.text)
            site = self.site_of(declaration)
            kind = None
            if declaration.base and not declaration.is_pointer:
                kind = self.type_of_scope(declaration.base)
            elif not declaration.is_pointer:
                kind = site.type_of(site.expanded(declaration.specifiers))
            for dimension in reversed(_dimensions(declaration)):
                kind = Array(kind, site.length(dimension))
            self._types[declaration] = kind
        return self._types[declaration]

    def type_of_scope(self, scope: Scope) -> Type:
        if scope not in self._types:
            self._types[scope] = Undefined(scope.name or scope.kind, is_class=scope.kind != "enum")
            if scope.kind == "enum":
                site = Site(self, scope, len(self.source.tokens))
                self._types[scope] = site.type_of(site.expanded(scope.underlying)) or ENUMERATION
            elif scope.kind in ("struct", "class") and self._is_plain_data(scope):
                fields = [
                    d
                    for d in scope.members
                    if d.role == "variable" and not self._is_declared(d, "static")
                ]
                self._types[scope] = Struct({d.name.text: self.type_of(d) for d in fields})
        return self._types[scope]

    def _is_plain_data(self, scope: Scope) -> bool:
        return not scope.is_open and scope.name not in scope.declarations

    def _is_declared(self, declaration: Declaration, *words: str) -> bool:
        specifiers = self.site_of(declaration).expanded(declaration.specifiers)
        return any(token.text in words for token in specifiers)

    def is_constant(self, declaration: Declaration) -> bool:
        """A field that is merely const may get another value from a constructor."""
        if declaration.role != "variable" or self._is_declared(declaration, "volatile"):
            return declaration.role == "enumerator"
        is_field = declaration.scope.kind in ("struct", "class") and not declaration.dimensions
        if is_field and not self._is_declared(declaration, "static"):
            return False
        return self._is_declared(declaration, "const", "constexpr")

    def value_of(self, declaration: Declaration) -> Meaning:
        """That of its initializer."""
        if declaration.role == "enumerator" and declaration not in self._values:
            self._count_through(declaration.scope)
        elif declaration not in self._values:
            self._values[declaration] = Unknown(f"{declaration.name.text} is defined by itself")
            value: Meaning
            if declaration.is_cut_short and declaration.unknown_macros:
                value = _unsettled("it", declaration.unknown_macros, is_list=True)
            elif declaration.is_cut_short:
                value = Unknown(CUT_SHORT, is_list=True)
            else:
                kind = self._target_type(declaration)
                value = self.site_of(declaration).evaluate(declaration.initializer, kind)
            self._values[declaration] = value
        return self._values[declaration]

    def _target_type(self, declaration: Declaration) -> Type:
        if declaration.role != "assignment":
            return self.type_of(declaration)
        found = self.lookup.declarations_of(
            [declaration.name], declaration.scope, declaration.position
        )
        found = found or self.lookup.outside_blocks.get(declaration.name.text, [])
        is_known = len(found) == 1 and not declaration.dimensions
        return self.type_of(found[0]) if is_known else Undefined(f"of {declaration.name.text}")

    def _count_through(self, enumeration: Scope) -> None:
        """An enumerator with no value counts on from the one before it."""
        for member in enumeration.members:
            self._values[member] = Unknown(f"{member.name.text} is used before it is defined")
        kind = self.type_of_scope(enumeration)
        value: Meaning = Scalar(-1, target().int)
        for member in enumeration.members:
            if member.initializer:
                value = self.site_of(member).evaluate(member.initializer, None)
            elif member.follows_break:
                value = self._after_break(member)
            elif isinstance(value, Scalar):
                value = value._replace(value=value.value + 1)
            self._values[member] = value = _as_enumerator(value, kind)
        # One that was given as unsigned is so only until the closing brace, and only in C++.
        if kind is ENUMERATION:
            for member in enumeration.members:
                value = self._values[member]
                if isinstance(value, Scalar) and value.value in target().int.values:
                    self._values[member] = value._replace(type=target().int)

    def _after_break(self, member: Declaration) -> Unknown:
        at = member.name.region
        nearby = self.source.regions[max(at - _REGIONS_BACK, 0) : at + 1]
        for region in reversed(nearby):
            if region.unknown_macros:
                return _unsettled("it", region.unknown_macros, is_refused=True)
        return Unknown("part of its enum is in another file", is_refused=True)


def _unsettled(
    subject: str, macros: tuple[str, ...], *, is_list: bool = False, is_refused: bool = False
) -> Unknown:
    """A value that depends on macros which the file does not settle."""
    remedy = Remedy.OPTION if can_be_defined(macros) else None
    return Unknown(f"{subject} {ask_about(macros)}", is_list, is_refused, remedy=remedy)


def _dimensions(array: Declaration) -> list[Sequence[Token]]:
    """A definition may leave its length to an earlier declaration, as in a header."""
    if not array.dimensions or array.dimensions[0] or array.scope.kind == "block":
        return array.dimensions
    earlier = array.scope.declarations.get(array.name.text, [])[:_MOST_DECLARATIONS]
    lengths = [d.dimensions[0] for d in earlier if d.dimensions and not d.initializer]
    return [next(filter(None, lengths), ()), *array.dimensions[1:]]


def _as_enumerator(value: Meaning, kind: Type) -> Meaning:
    if not isinstance(value, Scalar):
        return value
    if not isinstance(kind, NumberType):
        return value._replace(missing_type=kind.name if isinstance(kind, Undefined) else "enum")
    is_signed = arithmetic.common_type(value, value).is_signed
    try:
        if kind is ENUMERATION and is_signed and int(value.value) in target().int.values:
            kind = target().int
        return fitted(value.value, kind)._replace(missing_type=value.missing_type)
    except UncertainError as error:
        return error.unknown


@dataclass(frozen=True)
class Site:
    """A place in the file, from which names are looked up."""

    meanings: Meanings
    scope: Scope
    position: int

    def expanded(self, tokens: Sequence[Token]) -> Sequence[Token]:
        try:
            return self.meanings.source.macros.expand(tokens)
        except UncertainError:
            return tokens

    def evaluate(self, tokens: Sequence[Token], kind: Type) -> Meaning:
        source = self.meanings.source
        is_list = any(token.text == "{" for token in tokens)
        if broken := next((token for token in tokens if token.text in BREAKS), None):
            if broken.text == "#include":
                reason = "part of it is in another file, which is not beside this one"
                return Unknown(reason, is_list, is_refused=True)
            unknown_macros = source.regions[broken.region].unknown_macros
            return _unsettled("it", unknown_macros, is_list=is_list, is_refused=True)
        try:
            tokens = source.macros.expand(tokens)
        except UncertainError as error:
            return refused(error.unknown.reason, is_list or isinstance(kind, Array))
        value = initialized(Parser(tokens, self).whole(), kind)
        is_list = not isinstance(kind, NumberType) and any(token.text == "{" for token in tokens)
        if isinstance(value, Unknown) and is_list:
            return replace(value, is_list=True)
        return value

    def length(self, tokens: Sequence[Token]) -> int | str | None:
        if not tokens:
            return None
        value = self.evaluate(tokens, None)
        if isinstance(value, Scalar) and isinstance(value.value, int):
            return value.value
        return spelling(tokens)

    def _declarations(self, name: Sequence[Token]) -> list[Declaration]:
        return self.meanings.lookup.declarations_of(name, self.scope, self.position)

    def value_of(self, name: Sequence[Token]) -> Operand:
        meanings = self.meanings
        shown = spelling(name)
        macro = meanings.source.macros.at(name[-1].text, name[-1].region)
        if macro and macro.unknown_macros:
            return _unsettled(shown, macro.unknown_macros)
        found = self._declarations(name)
        if not found:
            reason = f"{shown!r} is not a number: give its value with --define {shown}=VALUE"
            return Unknown(reason, remedy=Remedy.OPTION)
        if any(declaration.role == "function" for declaration in found):
            return computed(f"{shown}()")
        # A constant may be declared in one place, and get its value in another.
        found = [d for d in found if d.has_value or not meanings.is_constant(d)]
        if not (found and all(map(meanings.is_constant, found))):
            return Unknown(f"{shown} is not constant")
        first, *others = map(meanings.value_of, found)
        if any(other != first for other in others):
            unknown_macros = tuple(dict.fromkeys(m for d in found for m in d.unknown_macros))
            if unknown_macros:
                return _unsettled(shown, unknown_macros, is_refused=True)
            return refused(f"{shown} has no one value")
        if isinstance(first, Items) and first.is_partial:
            return refused(f"{shown} is longer than its list")
        return first

    def is_type(self, name: Sequence[Token]) -> bool | None:
        if found := self._declarations(name):
            return all(declaration.role == "type" for declaration in found)
        word = name[-1].text if name else ""
        if word in KEYWORDS or word in SEQUENCES or conventional_type(word):
            return True
        scope = self.meanings.lookup.scope_named(name, self.scope)
        return scope.kind != "namespace" if scope else None

    def type_of(self, tokens: Sequence[Token]) -> Type:
        """Of specifiers, or of the type in a cast. A strange word beside a type is an attribute."""
        texts = [token.text for token in tokens]
        if "#else" in texts:
            return Undefined(spelling([token for token in tokens if token.text not in BREAKS][-1:]))
        if texts[-1:] == ["]"] and "[" in texts and texts[-2] != "]":
            start = texts.index("[")
            kind = self.type_of(tokens[:start])
            for size in reversed(list(bracketed(tokens[start:]))):
                kind = Array(kind, self.length(size))
            return kind
        parts = list(type_names(tokens))
        words = [name[-1].text for name, _ in parts]
        if "auto" in words or "*" in texts[-2:]:
            return None
        if keywords := [word for word in words if word in KEYWORDS]:
            return keyword_type(keywords)
        kinds = [self._named_type(name, arguments) for name, arguments in parts]
        if known := [kind for kind in kinds if not isinstance(kind, Undefined)]:
            return known[0]
        # A word in capitals is more likely a macro for an attribute.
        if likely := [k for k in kinds if isinstance(k, Undefined) and not k.name.isupper()]:
            return likely[-1]
        return kinds[-1] if kinds else None

    def _named_type(self, name: Sequence[Token], arguments: list[Sequence[Token]]) -> Type:
        meanings = self.meanings
        word = name[-1].text
        if aliases := [d for d in self._declarations(name) if d.role == "type"]:
            first, *others = map(meanings.type_of, aliases)
            return first if all(other == first for other in others) else Undefined(word)
        if scope := meanings.lookup.scope_named(name, self.scope):
            return meanings.type_of_scope(scope)
        if word in SEQUENCES:
            element = self.type_of(arguments[0]) if arguments else None
            is_array = word == "array"
            length = self.length(arguments[1]) if is_array and len(arguments) == 2 else None
            return Array(element, length, is_wrapped=is_array)
        return conventional_type(word) or Undefined(word)
