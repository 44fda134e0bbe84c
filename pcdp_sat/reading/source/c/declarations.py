"""The scopes of a file and what they declare.

Firmware is full of compilers' extensions and of macros from other files, which no grammar takes.
So this goes by the brackets and the semicolons, and passes over the words that it cannot place.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from pcdp_sat.reading.source.c.preprocessor import BREAKS, Preprocessor
from pcdp_sat.reading.source.c.scopes import Declaration, Lookup, Scope, enclosing_scopes
from pcdp_sat.reading.source.c.statements import (
    ATTRIBUTE,
    CLASSES,
    CONTROL,
    Declarator,
    Piece,
    are_specifiers,
    class_name,
    last_place,
    scope_keyword,
    split_declarators,
    without_prefixes,
)
from pcdp_sat.reading.source.tokens import Token, is_word, matching_brackets, split_at_commas
from pcdp_sat.reading.values import UncertainError

_STATEMENTS = ("return", "throw", "goto", "delete", "new", "co_return")
_DEEPEST = 200


class Declarations:
    def __init__(self, source: Preprocessor) -> None:
        self._tokens = source.tokens
        self._macros = source.macros
        self.closes = matching_brackets(self._tokens, barrier=";")
        self._regions = source.regions
        self.lookup = Lookup()
        self._scope = self.lookup.root
        self.all: list[Declaration] = []
        self.scope_changes: list[tuple[int, Scope]] = [(0, self._scope)]
        self._statement: list[Piece] = []
        self._base: Scope | None = None
        self._outer: list[tuple[Scope, list[Piece]]] = []
        """For each open brace, the scope to return to, and the statement that it interrupts."""
        self._forks: list[tuple[Scope, list[tuple[Scope, list[Piece]]]]] = []
        at = 0
        while at < len(self._tokens):
            at = self._step(at)
        self._end_statement()

    def _text(self, at: int) -> str:
        return self._tokens[at].text if 0 <= at < len(self._tokens) else ""

    def _between(self, pieces: Sequence[Piece]) -> Sequence[Token]:
        return self._tokens[pieces[0].start : pieces[-1].end] if pieces else ()

    def _inside(self, piece: Piece) -> Sequence[Token]:
        return self._tokens[piece.start + 1 : piece.end - 1]

    def _step(self, at: int) -> int:
        text = self._text(at)
        end = self.closes.get(at, at) + 1
        if text in (";", ")"):  # such as the one that ends the head of a `for`
            self._end_statement()
        elif text == "{":
            return self._open_brace(at)
        elif text == "}":
            self._close_scope(at)
        elif text in BREAKS:
            self._note_break(at)
        else:
            if at in self.closes:
                text += self._text(end - 1)
            self._statement.append(Piece(text, at, end))
        return end

    def _note_break(self, at: int) -> None:
        """Each branch of an #if may open a brace of its own, for the code after it to close."""
        text = self._text(at)
        if text == "#if":
            self._forks.append((self._scope, list(self._outer)))
        elif text == "#else" and self._forks:
            self._enter(self._forks[-1][0], at)
            self._outer = list(self._forks[-1][1])
        elif text == "#endif" and self._forks:
            self._forks.pop()
        if self._scope.kind in CLASSES:
            self._scope.is_open = True
        if self._statement:
            self._statement.append(Piece(text, at, at + 1))

    def _enter(self, scope: Scope, at: int) -> None:
        self._scope = scope
        self.scope_changes.append((at, scope))

    def _open_brace(self, at: int) -> int:
        words = [piece.text for piece in self._statement]
        end = self.closes.get(at, at) + 1
        is_assigned = "=" in words and "operator" not in words
        is_closed = at in self.closes
        keyword = "" if is_assigned else scope_keyword(words)
        if keyword == "enum" and is_closed:
            self._enumeration(words, at, end)
            return end
        ends_like_a_value = self._text(end) in (";", ",", "{", ".", "")
        starts_like_a_value = is_assigned or words[-1:] in (["="], ["return"])
        if is_closed and words and not keyword and (starts_like_a_value or ends_like_a_value):
            self._statement.append(Piece("{}", at, end))
            if is_word(self._text(end)):  # its semicolon was forgotten
                self._end_statement()
            return end
        if words[-1:] == ["="]:
            self._statement.append(Piece("{", at, at + 1))
            self._end_statement()
            while at < len(self._tokens) and self._text(at) != ";":
                at += 1
            return at
        self._open_scope(keyword, words, at)
        return at + 1

    def _open_scope(self, keyword: str, words: list[str], at: int) -> None:
        head = self._statement
        self._statement = []
        self._base = None
        parent = self._scope
        start = last_place(words, keyword) if keyword else 0
        self._outer.append((parent, head[:start] if keyword in CLASSES else []))
        if parent.depth > _DEEPEST:
            raise RecursionError
        if keyword == "namespace":
            scope = parent
            for name in filter(is_word, words[start + 1 :]):
                scope = self._child(scope, "namespace", name)
            if "inline" in words:
                parent.is_open = True
        elif keyword in CLASSES:
            scope = self._child(parent, keyword, class_name(words[start + 1 :]))
            if ":" in words[start:]:  # it has a base class
                scope.is_open = True
        elif words[-2:-1] == ["extern"]:
            scope = parent
        else:
            scope = self._block(head, words)
        if scope is not parent:
            self._parameters(head, scope)
        self._enter(scope, at)

    def _child(self, parent: Scope, kind: str, name: str) -> Scope:
        scope = Scope(kind, name, parent, depth=parent.depth + 1)
        if name and (earlier := parent.children.setdefault(name, scope)) is not scope:
            if kind != "namespace":
                earlier.is_open = True
            return earlier
        return scope

    def _block(self, head: list[Piece], words: list[str]) -> Scope:
        """A function's body also sees the names of its class."""
        calls = [i for i, (a, b) in enumerate(pairwise(words)) if is_word(a) and b == "()"]
        calls = [i for i in calls if words[i] not in CONTROL and not ATTRIBUTE.fullmatch(words[i])]
        if not calls or self._scope.kind == "block":
            return Scope("block", "", self._scope, depth=self._scope.depth + 1)
        at = calls[0]
        owner = self._owner(words[: at + 1])
        name = self._tokens[head[at].start]
        specifiers = self._between(head[at + 1 : at + 2])
        self._add(Declaration("function", name, owner, head[at].start, specifiers))
        self._arguments(head[at + 2 :])
        return Scope("block", name.text, owner, depth=self._scope.depth + 1)

    def _owner(self, words: list[str]) -> Scope:
        """The scope that the last name is declared in: A::B for A::B::name."""
        path: list[str] = []
        while words[-2:-1] == ["::"] and len(words) > 2 and is_word(words[-3]):
            words = words[:-2]
            path.insert(0, words[-1])
        scope = self._scope
        for name in path:
            known = next((s for s in enclosing_scopes(scope) if name in s.children), None)
            if known:
                scope = known.children[name]
            else:
                scope = self._child(scope, "class", name)
                scope.is_open = True
        return scope

    def _parameters(self, head: list[Piece], scope: Scope) -> None:
        """They hide the constants of the same name, whether of a function or of a template."""
        if head:
            for at in range(head[0].start + 1, head[-1].end - 1):
                before, after = self._text(at - 1), self._text(at + 1)
                is_typed = is_word(before) or before in ("*", "&", ">")
                if is_word(self._text(at)) and is_typed and after in (",", ")", "=", "[", ">"):
                    parameter = Declaration("variable", self._tokens[at], scope, at)
                    scope.declarations[parameter.name.text].append(parameter)

    def _close_scope(self, at: int) -> None:
        self._end_statement()
        if self._outer:
            closed = self._scope
            scope, interrupted = self._outer.pop()
            self._statement = list(interrupted)
            self._base = closed if closed.kind in CLASSES and closed is not scope else None
            self._enter(scope, at)

    def _enumeration(self, words: list[str], at: int, end: int) -> None:
        start = last_place(words, "enum")
        scope = self._child(self._scope, "enum", class_name(words[start + 1 :]))
        if ":" in words[start:]:
            scope.underlying = self._between(self._statement[words.index(":", start) + 1 :])
        entries = self._tokens[at + 1 : end - 1]
        with suppress(UncertainError):
            entries = self._macros.expand(entries)
        follows_break = True
        for i, entry in enumerate(split_at_commas(entries)):
            plain = [token for token in entry if token.text not in BREAKS]
            is_enumerator = len(plain) == 1 or (len(plain) > 1 and plain[1].text == "=")
            if not is_enumerator or self._macros.at(plain[0].text, plain[0].region):
                follows_break = True
                continue
            first = entry.index(plain[0])
            last = len(entry) - entry[::-1].index(plain[-1])
            enumerator = Declaration("enumerator", plain[0], scope, at)
            enumerator.initializer = entry[first + 2 : last]
            enumerator.follows_break = first > 0 or (follows_break and i > 0)
            follows_break = last < len(entry)
            self._add(enumerator)
            if not {"class", "struct"}.intersection(words[start:]):
                self._scope.declarations[plain[0].text].append(enumerator)
        self._statement = self._statement[:start]
        self._base = scope

    def _add(self, declaration: Declaration) -> None:
        declaration.unknown_macros = self._regions[declaration.name.region].unknown_macros
        self.all.append(declaration)
        if declaration.role not in ("assignment", "argument"):
            self.lookup.declare(declaration)

    def _end_statement(self) -> None:
        pieces = without_prefixes(self._statement)
        base = self._base
        self._statement = []
        self._base = None
        words = [piece.text for piece in pieces]
        if not words or words[0] in _STATEMENTS:
            self._arguments(pieces)
        elif words[0] == "using" and words[2:3] == ["="]:
            self._add(self._declaration("type", pieces[1], self._between(pieces[3:])))
        elif words[0] == "using":
            self._scope.is_open = True
        else:
            first, *others = map(self._parts_of, split_declarators(pieces))
            is_declaration = base is not None or are_specifiers(first.before)
            specifiers: list[Token] = []
            for piece in first.before:
                if piece.text not in ("*", "&"):
                    specifiers += self._tokens[piece.start : piece.end]
            for declarator in first, *others:
                self._declare(declarator, specifiers if is_declaration else None, base)

    def _declaration(self, role: str, name: Piece, specifiers: Sequence[Token]) -> Declaration:
        return Declaration(role, self._tokens[name.start], self._scope, name.start, specifiers)

    def _declare(
        self, declarator: Declarator, specifiers: list[Token] | None, base: Scope | None
    ) -> None:
        """With no specifiers, the statement is an expression."""
        before, path, after, value = declarator
        has_list = any(piece.text in ("{}", "{") for piece in value)
        is_call = bool(after) and after[0].text == "()" and not value
        if is_call or not path or (specifiers is None and not has_list):
            self._arguments([*before, *path, *after, *value])
            if is_call and specifiers is not None:
                role = "variable" if self._scope.kind == "block" else "function"
                self._add(self._declaration(role, path[-1], self._between(after[:1])))
            return
        if specifiers is None:
            role = "assignment"
        elif any(token.text == "typedef" for token in specifiers):
            role = "type"
        else:
            role = "variable"
        declaration = self._declaration(role, path[-1], specifiers or ())
        declaration.scope = self._owner([piece.text for piece in path])
        declaration.base = base
        declaration.dimensions = [self._inside(piece) for piece in after if self._is_size(piece)]
        declaration.is_pointer = any(piece.text == "*" for piece in before)
        declaration.initializer = self._between(value)
        declaration.is_cut_short = bool(value) and value[-1].text == "{"
        if any(piece.text == ":" for piece in after):  # a bit-field is narrower than its type
            declaration.scope.is_open = True
        self._add(declaration)

    def _is_size(self, piece: Piece) -> bool:
        """And not an attribute in double brackets."""
        return piece.text == "[]" and self._text(piece.start + 1) != "["

    def _parts_of(self, pieces: list[Piece]) -> Declarator:
        words = [piece.text for piece in pieces]
        value_at = next((i for i, word in enumerate(words) if word in ("=", "{}")), len(words))
        if value_at == len(words) and self._ends_with_list_in_brackets(pieces):
            value_at -= 1
        name = None
        angles = 0
        for i, word in enumerate(words[:value_at]):
            if word == "<":
                angles += 1
            elif word in (">", ">>"):
                angles -= len(word)
            if angles:
                continue
            is_call = word == "()" and name == i - 1 and i > 1 and value_at == len(words)
            if name is not None and (word == ":" or is_call or self._is_size(pieces[i])):
                break
            if is_word(word) and not self._is_attribute(self._tokens[pieces[i].start]):
                name = i
        if name is None:
            return Declarator(pieces, [], [], [])
        first = name
        while first > 1 and words[first - 1] in ("::", ".", "->"):
            first -= 2
        value = pieces[value_at:]
        if value and value[0].text == "=":
            value = value[1:]
        return Declarator(
            pieces[:first], pieces[first : name + 1], pieces[name + 1 : value_at], value
        )

    def _ends_with_list_in_brackets(self, pieces: list[Piece]) -> bool:
        """As in `std::vector<int> name({1, 2})`."""
        last = pieces[-1]
        is_one_list = (
            self._text(last.start + 1) == "{" and self.closes.get(last.start + 1) == last.end - 2
        )
        return last.text == "()" and is_one_list and are_specifiers(pieces[:-2])

    def _is_attribute(self, word: Token) -> bool:
        macro = self._macros.at(word.text, word.region)
        if macro and macro.body is not None and macro.parameters is None:
            return not macro.body or bool(ATTRIBUTE.fullmatch(macro.body[0]))
        return bool(ATTRIBUTE.fullmatch(word.text))

    def _arguments(self, pieces: Sequence[Piece]) -> None:
        """The lists that have no name, such as those that are returned or passed to a function."""
        if not pieces:
            return
        at, end = pieces[0].start, pieces[-1].end
        callee = ""
        while at < end:
            if self._text(at + 1) in ("(", "{") and is_word(self._text(at)) and not callee:
                callee = self._text(at)
            if self._text(at) == "{" and at in self.closes:
                name = self._tokens[at]._replace(text="" if callee == "return" else callee)
                value = self._tokens[at : self.closes[at] + 1]
                self._add(Declaration("argument", name, self._scope, at, initializer=value))
                at = self.closes[at]
            at += 1
