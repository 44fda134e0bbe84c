"""The tables of a file: the initializers of its arrays, and the macros that are lists."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from pcdp_sat.reading.candidates import FILLED_LATER, Candidate
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.names import Mark, mark_of
from pcdp_sat.reading.nested_lists import candidates_in
from pcdp_sat.reading.source.c.changes import Changes
from pcdp_sat.reading.source.c.declarations import Declarations
from pcdp_sat.reading.source.c.meanings import Meanings, Site
from pcdp_sat.reading.source.c.preprocessor import Definition, Preprocessor
from pcdp_sat.reading.source.c.scopes import Declaration
from pcdp_sat.reading.source.c.targets import (
    AVR,
    AVR_MACRO,
    SIGN_OF_AVR,
    USUAL,
    Target,
    working_out_for,
)
from pcdp_sat.reading.source.c.types import Array, Type
from pcdp_sat.reading.source.machine import Meaning, Scalar
from pcdp_sat.reading.source.remarks import argument_remark, wrapper_remark
from pcdp_sat.reading.source.tokens import Token, matching_brackets, split_at_commas
from pcdp_sat.reading.values import Items, Remedy, UncertainError, Unknown, refused, unknowns_in

_LOSSY = {"%", "&", "|", "^", ">>", "?", "["}
"""Through these, different arguments may give the same channel."""
_DEPENDS_ON_WIDTHS = Unknown(
    "its values depend on the widths of types, and the file may be for an AVR, where an int has "
    f"16 bits and a double 32. If it is, use --define {AVR_MACRO}. For a processor of 32 or 64 "
    f"bits, use --undefine {AVR_MACRO}",
    remedy=Remedy.OPTION,
)


def read(text: str, hints: Hints) -> list[Candidate]:
    """List the tables of a file. If it may be for an AVR, their values must be the same there."""
    if hints.macros.get(AVR_MACRO) is not None:
        return _read_for(AVR, text, hints)
    found = _read_for(USUAL, text, hints)
    if AVR_MACRO in hints.macros or not (hints.suffix == ".ino" or SIGN_OF_AVR.search(text)):
        return found
    on_avr = {(table.line, table.full_name): table.listing for table in _read_for(AVR, text, hints)}
    return [
        table
        if table.obstacle or on_avr.get((table.line, table.full_name)) == table.listing
        else table.blocked_by(_DEPENDS_ON_WIDTHS)
        for table in found
    ]


def _read_for(target: Target, text: str, hints: Hints) -> list[Candidate]:
    with working_out_for(target):
        file = _File(text, hints)
        found = [*file.arrays(), *file.macro_lists()]
    return sorted(found, key=lambda candidate: candidate.line)


class _File:
    def __init__(self, text: str, hints: Hints) -> None:
        self._hints = hints
        self._source = Preprocessor(text, hints)
        self._declarations = Declarations(self._source)
        self._meanings = Meanings(self._source, self._declarations)

    def arrays(self) -> Iterator[Candidate]:
        regions = self._source.regions
        own = [d for d in self._declarations.all if not regions[d.name.region].is_included]
        tables = {d: found for d in own if (found := self._tables_of(d))}
        variables = [
            d for d in tables if d.role == "variable" and not self._meanings.is_constant(d)
        ]
        changes = Changes(self._source, self._declarations, variables).gravest
        for declaration, found in tables.items():
            change = changes.get(declaration)
            yield from (table.changed_by(change, declaration.name.text) for table in found)

    def _tables_of(self, declaration: Declaration) -> list[Candidate]:
        name = declaration.name
        tokens = declaration.initializer
        macros = self._source.macros
        is_list = any(token.text == "{" or macros.at(token.text, token.region) for token in tokens)
        if declaration.role == "enumerator" or not (is_list or self._lacks_its_list(declaration)):
            return []
        place = Candidate(
            name=name.text,
            line=name.line,
            last_line=tokens[-1].line if tokens else name.line,
            scope=declaration.scope.path,
            macros=declaration.unknown_macros,
        )
        if not is_list:
            cause = refused("its values are not given as a list") if tokens else FILLED_LATER
            return [replace(place, is_minor=True).blocked_by(cause)]
        if declaration.role == "argument":
            remarks = (argument_remark(name.text),) if name.text else ()
            place = replace(place, name="", is_minor=True, remarks=remarks)
        site = self._meanings.site_of(declaration)
        kind = self._meanings.type_of(declaration)
        value = self._unwrapped(self._meanings.value_of(declaration), site, tokens, kind)
        return [] if isinstance(value, Scalar) else candidates_in(value, place, self._hints)

    def _lacks_its_list(self, declaration: Declaration) -> bool:
        """An array that is named as hops, and that no statement of the file gives a list."""
        name = declaration.name.text
        scope = declaration.scope
        is_array = declaration.role == "variable" and bool(declaration.dimensions)
        is_own = scope.kind in ("block", "namespace") and len(scope.declarations.get(name, ())) == 1
        return is_array and is_own and mark_of(name) is Mark.HOPS

    def macro_lists(self) -> Iterator[Candidate]:
        """After the arrays, because a macro that one of them uses is only a part of it."""
        lists = [(d, self._macro_value(d)) for d in self._source.definitions if _is_list(d)]
        for (name, last_line, _), value in lists:
            place = Candidate(
                name=name.text,
                line=name.line,
                last_line=last_line,
                macros=self._source.regions[name.region].unknown_macros,
                is_minor=name.text in self._source.macros.used,
            )
            if not isinstance(value, Scalar):
                yield from candidates_in(value, place, self._hints)

    def _macro_value(self, definition: Definition) -> Meaning:
        """With the macros that hold at its definition, or failing that at the end of the file."""
        site = Site(self._meanings, self._declarations.lookup.root, len(self._source.tokens))
        for region in definition.name.region, len(self._source.regions) - 1:
            tokens = [Token(word, definition.name.line, region) for word in _as_list(definition)]
            value = site.evaluate(tokens, None)
            if not any(unknowns_in(value)):
                break
        return self._unwrapped(value, site, tokens, None)

    def _unwrapped(
        self, value: Meaning, site: Site, tokens: Sequence[Token], kind: Type
    ) -> Meaning:
        """If every element is TO_REG(x), which needs another file, the x may be the hops."""
        unknowns = list(unknowns_in(value))
        if not isinstance(value, Items) or not unknowns or any(u.is_refused for u in unknowns):
            return value
        with suppress(UncertainError):
            macros = self._source.macros
            wrapper, arguments = _without_wrapper(macros.expand(tokens, with_calls=False))
            if wrapper and _LOSSY.isdisjoint(self._words_behind(wrapper)):
                plain = site.evaluate(arguments, _untyped(kind))
                if isinstance(plain, Items) and not any(unknowns_in(plain)):
                    return plain.with_remarks(wrapper_remark(wrapper.text))
        return value

    def _words_behind(self, name: Token) -> set[str]:
        """All that a macro may expand to."""
        words = set()
        waiting = [name.text]
        while waiting:
            if (word := waiting.pop()) not in words:
                words.add(word)
                macro = self._source.macros.at(word, name.region)
                if macro and macro.body:
                    waiting += macro.body
        return words


def _is_list(definition: Definition) -> bool:
    if definition.macro.parameters is not None:
        return False
    words = _as_list(definition)
    inner = [Token(word, 0) for word in words[1:-1]]
    return "{" in (definition.macro.body or ()) or len(list(split_at_commas(inner))) > 1


def _as_list(definition: Definition) -> Sequence[str]:
    """The body in braces, whether it has those, round brackets or none."""
    words = definition.macro.body or ()
    tokens = [Token(word, 0) for word in words]
    closes = matching_brackets(tokens)
    if words[:1] == ("(",) and closes.get(0) == len(words) - 1:
        words, tokens = words[1:-1], tokens[1:-1]
    is_one_list = words[-1:] == ("}",) and len(list(split_at_commas(tokens))) == 1
    is_typed = "{" in words and "<" in words[: words.index("{")]
    return words if is_one_list or is_typed else ("{", *words, "}")


def _without_wrapper(tokens: Sequence[Token]) -> tuple[Token | None, list[Token]]:
    """The one name that every element is a call of, and the list with only their arguments."""
    closes = matching_brackets(tokens)
    at = 0
    while at < len(tokens) and tokens[at].text != "{":
        at += 1
    wrapper = None
    kept = []
    while at < len(tokens):
        token = tokens[at]
        if token.text in ("{", "}", ","):
            kept.append(token)
            at += 1
            continue
        wrapper = wrapper or token
        if token.text != wrapper.text or at + 1 not in closes or tokens[at + 1].text != "(":
            return None, []
        kept += tokens[at + 1 : closes[at + 1] + 1]
        at = closes[at + 1] + 1
    return wrapper, kept


def _untyped(kind: Type) -> Type:
    """The same shape, whose elements keep their own types."""
    return kind._replace(element=_untyped(kind.element)) if isinstance(kind, Array) else None
