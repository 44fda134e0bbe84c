"""What the names of a file stand for: their types, and the values of those that are constant."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from pcdp_sat.reading.choosing import ask_about
from pcdp_sat.reading.source.c import arithmetic
from pcdp_sat.reading.source.c.arithmetic import ENUMERATION, INT
from pcdp_sat.reading.source.c.declarations import Declaration, Declarations, Scope, lineage
from pcdp_sat.reading.source.c.expressions import Operand, Parser
from pcdp_sat.reading.source.c.initializers import initialized
from pcdp_sat.reading.source.c.preprocessor import BREAKS, Preprocessor
from pcdp_sat.reading.source.c.types import (
    KEYWORDS,
    QUALIFIERS,
    Array,
    Struct,
    Type,
    Undefined,
    conventional_type,
    keyword_type,
)
from pcdp_sat.reading.source.machine import NumberType, Scalar, fitted
from pcdp_sat.reading.source.tokens import (
    Token,
    is_word,
    matching_brackets,
    spelling,
)
from pcdp_sat.reading.values import (
    CUT_SHORT,
    Items,
    UncertainError,
    Unknown,
    Value,
    computed,
    refused,
)

_SEQUENCES = (
    "array",
    "to_array",
    "vector",
    "initializer_list",
    "deque",
    "list",
    "valarray",
    "span",
)

Meaning = Scalar | Value


class Meanings:
    def __init__(self, source: Preprocessor, declarations: Declarations) -> None:
        self.source, self.root = source, declarations.root
        self._outside_blocks: dict[str, list[Declaration]] = defaultdict(list)
        for declaration in declarations.all:
            if declaration.scope.kind != "block" and declaration.role in (
                "variable",
                "enumerator",
                "type",
                "function",
            ):
                self._outside_blocks[declaration.name.text].append(declaration)
        self._values: dict[Declaration, Meaning] = {}
        self._types: dict[Declaration | Scope, Type] = {}

    def site_of(self, declaration: Declaration) -> "Site":
        return Site(self, declaration.scope, declaration.position)

    def declarations_of(
        self, name: Sequence[Token], scope: Scope, position: int
    ) -> list[Declaration]:
        """The one that a name refers to, or all those that it may."""
        words = [token.text for token in name if token.text != "::"]
        everywhere = self._outside_blocks.get(words[-1], []) if words else []
        if len(name) > 1:
            owner = self.scope_named(name[:-2], scope)
            if owner and words[-1] in owner.declarations:
                return owner.declarations[words[-1]]
            return everywhere if owner and owner.is_open else []
        is_open = False
        for outer in lineage(scope):
            is_ordered = outer.kind in ("block", "namespace")
            rivals = outer.declarations.get(words[-1], ())
            if found := [d for d in rivals if d.position <= position or not is_ordered]:
                is_conditional = all(self.source.regions[d.name.region].doubts for d in found)
                if outer.kind != "block" and (is_open or is_conditional):
                    return list(dict.fromkeys([*found, *everywhere]))
                return found
            is_open |= outer.is_open
        return everywhere if is_open else []

    def scope_named(self, name: Sequence[Token], scope: Scope) -> Scope | None:
        """The empty name is that of the whole file, as in `::N`."""
        words = [token.text for token in name if token.text != "::"]
        if not words:
            return self.root
        starts = [self.root] if name[0].text == "::" else lineage(scope)
        found = next((outer for outer in starts if words[0] in outer.children), None)
        for word in words:
            if found and word not in found.children:  # `typedef enum {...} name` gives a name too
                found = next((d.base for d in found.declarations.get(word, ())), None)
            elif found:
                found = found.children[word]
        return found

    def type_of(self, declaration: Declaration) -> Type:
        if declaration not in self._types:
            self._types[declaration] = Undefined(declaration.name.text)
            site, kind = self.site_of(declaration), None
            if declaration.base and not declaration.is_pointer:
                kind = self.type_of_scope(declaration.base)
            elif not declaration.is_pointer:
                kind = site.type_of(site.expanded(declaration.specifiers))
            for dimension in reversed(declaration.dimensions):
                kind = Array(kind, site.length(dimension))
            self._types[declaration] = kind
        return self._types[declaration]

    def type_of_scope(self, scope: Scope) -> Type:
        if scope not in self._types:
            self._types[scope] = Undefined(scope.name or scope.kind)
            if scope.kind == "enum":
                site = Site(self, scope, len(self.source.tokens))
                self._types[scope] = site.type_of(site.expanded(scope.underlying)) or ENUMERATION
            elif scope.kind in ("struct", "class") and self._is_plain_data(scope):
                fields = [
                    d for d in scope.members if d.role == "variable" and not self._says(d, "static")
                ]
                self._types[scope] = Struct({d.name.text: self.type_of(d) for d in fields})
        return self._types[scope]

    def _is_plain_data(self, scope: Scope) -> bool:
        return not scope.is_open and scope.name not in scope.declarations

    def _says(self, declaration: Declaration, *words: str) -> bool:
        specifiers = self.site_of(declaration).expanded(declaration.specifiers)
        return any(token.text in words for token in specifiers)

    def is_constant(self, declaration: Declaration) -> bool:
        """A field that is merely const may get another value from a constructor."""
        if declaration.role != "variable" or self._says(declaration, "volatile"):
            return declaration.role == "enumerator"
        is_field = declaration.scope.kind in ("struct", "class") and not declaration.dimensions
        if is_field and not self._says(declaration, "static"):
            return False
        return self._says(declaration, "const", "constexpr")

    def value_of(self, declaration: Declaration) -> Meaning:
        """That of its initializer."""
        if declaration.role == "enumerator" and declaration not in self._values:
            self._count_through(declaration.scope)
        elif declaration not in self._values:
            self._values[declaration] = Unknown(f"{declaration.name.text} is defined by itself")
            if declaration.is_cut_short:
                doubts = self.source.regions[declaration.name.region].doubts
                value: Meaning = Unknown(f"it {ask_about(doubts)}" if doubts else CUT_SHORT, True)
            else:
                kind = self._target_type(declaration)
                value = self.site_of(declaration).evaluate(declaration.initializer, kind)
            self._values[declaration] = value
        return self._values[declaration]

    def _target_type(self, declaration: Declaration) -> Type:
        if declaration.role != "assignment":
            return self.type_of(declaration)
        found = self.declarations_of([declaration.name], declaration.scope, declaration.position)
        found = found or self._outside_blocks.get(declaration.name.text, [])
        is_known = len(found) == 1 and not declaration.dimensions
        return self.type_of(found[0]) if is_known else Undefined(f"of {declaration.name.text}")

    def _count_through(self, enumeration: Scope) -> None:
        """An enumerator with no value counts on from the one before it."""
        for member in enumeration.members:
            self._values[member] = Unknown(f"{member.name.text} is used before it is defined")
        kind = self.type_of_scope(enumeration)
        value: Meaning = Scalar(-1, INT)
        for member in enumeration.members:
            if member.initializer:
                value = self.site_of(member).evaluate(member.initializer, None)
            elif member.follows_break:
                value = self._after_break(member)
            elif isinstance(value, Scalar):
                value = value._replace(value=value.value + 1)
            self._values[member] = value = _as_enumerator(value, kind)

    def _after_break(self, member: Declaration) -> Unknown:
        earlier = self.source.regions[: member.name.region + 1]
        doubts = next((region.doubts for region in earlier[:-9:-1] if region.doubts), ())
        cause = f"it {ask_about(doubts)}" if doubts else "part of its enum is in another file"
        return Unknown(cause, is_refused=True)


def _as_enumerator(value: Meaning, kind: Type) -> Meaning:
    if not isinstance(value, Scalar):
        return value
    if isinstance(kind, Undefined):
        return value._replace(missing_type=kind.name)
    is_signed = arithmetic.common_type(value, value).is_signed
    try:
        if kind is ENUMERATION and is_signed and int(value.value) in INT.values:
            kind = INT
        assert isinstance(kind, NumberType)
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
        source, is_list = self.meanings.source, any(token.text == "{" for token in tokens)
        if broken := next((token for token in tokens if token.text in BREAKS), None):
            if broken.text == "#include":
                return Unknown(
                    "part of it is in another file, which is not beside this one", is_list, True
                )
            return Unknown(f"it {ask_about(source.regions[broken.region].doubts)}", is_list, True)
        try:
            tokens = source.macros.expand(tokens)
        except UncertainError as error:
            return Unknown(error.unknown.reason, is_list or isinstance(kind, Array), True)
        value = initialized(Parser(tokens, self).whole(), kind)
        is_list = not isinstance(kind, NumberType) and any(token.text == "{" for token in tokens)
        if isinstance(value, Unknown) and is_list:
            return replace(value, is_list=True)
        return value

    def length(self, tokens: Sequence[Token]) -> int | str | None:
        if not tokens:
            return None
        value = self.evaluate(tokens, None)
        return (
            value.value
            if isinstance(value, Scalar) and isinstance(value.value, int)
            else spelling(tokens)
        )

    def _declarations(self, name: Sequence[Token]) -> list[Declaration]:
        return self.meanings.declarations_of(name, self.scope, self.position)

    def value_of(self, name: Sequence[Token]) -> Operand:
        meanings, shown = self.meanings, spelling(name)
        macro = meanings.source.macros.at(name[-1].text, name[-1].region)
        if macro and macro.doubts:
            return Unknown(f"{shown} {ask_about(macro.doubts)}")
        found = self._declarations(name)
        if not found:
            return Unknown(f"{shown!r} is not a number: give its value with --define {shown}=VALUE")
        if any(declaration.role == "function" for declaration in found):
            return computed(f"{shown}()")
        found = [d for d in found if d.initializer or d.role == "enumerator"] or found
        if not all(
            meanings.is_constant(d) and (d.initializer or d.role == "enumerator") for d in found
        ):
            return Unknown(f"{shown} is not constant")
        first, *others = map(meanings.value_of, found)
        if all(other == first for other in others):
            is_partial = isinstance(first, Items) and first.declared not in (
                None,
                len(first.values),
            )
            return refused(f"{shown} is longer than its list") if is_partial else first
        doubts = [m for d in found for m in meanings.source.regions[d.name.region].doubts]
        if doubts:
            return Unknown(f"{shown} {ask_about(tuple(dict.fromkeys(doubts)))}", is_refused=True)
        return refused(f"{shown} has no one value")

    def is_type(self, name: Sequence[Token]) -> bool | None:
        if found := self._declarations(name):
            return all(declaration.role == "type" for declaration in found)
        word = name[-1].text if name else ""
        if word in KEYWORDS or word in _SEQUENCES or conventional_type(word):
            return True
        scope = self.meanings.scope_named(name, self.scope)
        return scope.kind != "namespace" if scope else None

    def type_of(self, tokens: Sequence[Token]) -> Type:
        """Of specifiers, or of the type in a cast. A strange word beside a type is an attribute."""
        texts = [token.text for token in tokens]
        if "#else" in texts:
            return Undefined(spelling([token for token in tokens if token.text not in BREAKS][-1:]))
        if texts[-1:] == ["]"] and "[" in texts and texts[-2] != "]":
            start = texts.index("[")
            kind = self.type_of(tokens[:start])
            for size in reversed(list(_bracketed(tokens[start:]))):
                kind = Array(kind, self.length(size))
            return kind
        parts = list(_type_names(tokens))
        words = [name[-1].text for name, _ in parts]
        if "auto" in words or "*" in texts[-2:]:
            return None
        if keywords := [word for word in words if word in KEYWORDS]:
            return keyword_type(keywords)
        kinds = [self._named_type(name, arguments) for name, arguments in parts]
        known = [kind for kind in kinds if not isinstance(kind, Undefined)]
        likely = [kind for kind in kinds if isinstance(kind, Undefined) and not kind.name.isupper()]
        return next(iter(known or likely[::-1] or kinds[::-1]), None)

    def _named_type(self, name: Sequence[Token], arguments: list[Sequence[Token]]) -> Type:
        meanings, word = self.meanings, name[-1].text
        if aliases := [d for d in self._declarations(name) if d.role == "type"]:
            first, *others = map(meanings.type_of, aliases)
            return first if all(other == first for other in others) else Undefined(word)
        if scope := meanings.scope_named(name, self.scope):
            return meanings.type_of_scope(scope)
        if word in _SEQUENCES:
            element = self.type_of(arguments[0]) if arguments else None
            is_array = word == "array" and len(arguments) == 2
            return Array(element, self.length(arguments[1]) if is_array else None, word == "array")
        return conventional_type(word) or Undefined(word)


def _bracketed(tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
    closes, at = matching_brackets(tokens), 0
    while at in closes:
        yield tokens[at + 1 : closes[at]]
        at = closes[at] + 1


def _type_names(tokens: Sequence[Token]) -> Iterator[tuple[Sequence[Token], list[Sequence[Token]]]]:
    """Each name that may be a type, with the arguments of its template."""
    texts, closes, at = [*(token.text for token in tokens), "", ""], matching_brackets(tokens), 0
    while at < len(tokens):
        start, at = at, closes.get(at, at) + 1
        if not is_word(texts[start]) or texts[start] in QUALIFIERS:
            continue
        while texts[at] == "::" and is_word(texts[at + 1]):
            at += 2
        name, arguments = tokens[start:at], list[Sequence[Token]]()
        if texts[at] == "<":
            arguments, at = _template_arguments(tokens, at + 1)
        if texts[at] != "(":
            yield name, arguments


def _template_arguments(tokens: Sequence[Token], start: int) -> tuple[list[Sequence[Token]], int]:
    """They, and the position after the closing bracket."""
    angles = {"<": "[", ">": "]", ">>": "]]"}
    marks = [
        (i, mark) for i in range(start, len(tokens)) for mark in angles.get(tokens[i].text, "?")
    ]
    arguments: list[list[Token]] = [[]]
    depth = 1
    for i, mark in marks:
        depth += (mark == "[") - (mark == "]")
        if depth == 0:
            return list(arguments), i + 1
        if tokens[i].text == "," and depth == 1:
            arguments.append([])
        else:
            arguments[-1].append(tokens[i]._replace(text=">") if mark == "]" else tokens[i])
    return list(arguments), len(tokens)
