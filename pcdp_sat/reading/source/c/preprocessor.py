"""The directives, with a third truth value for the macros that the file does not settle.

Every branch that may be compiled is kept. Code is expanded only where a table needs it.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from pcdp_sat.reading.choosing import UNREADABLE_CONDITION
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.source.c.expressions import truth_of
from pcdp_sat.reading.source.c.macros import Macro, Macros
from pcdp_sat.reading.source.c.targets import AVR, target
from pcdp_sat.reading.source.tokens import Token, is_word, tokenize
from pcdp_sat.reading.text import decode
from pcdp_sat.reading.values import UncertainError

BREAKS = ("#if", "#else", "#endif", "#include")
"""These stand among the tokens where a branch is unsettled, or an included file is missing."""

_COMMENT_OR_STRING = re.compile(
    r"/\*.*?(?:\*/|\Z)|//(?:\\\n|[^\n])*+"
    r'|R"(\w*)\(.*?(?:\)\1"|\Z)|"(?:\\.|[^"\\\n])*+"'
    r"|'(?<![\w]')(?:\\.|[^'\\\n]){1,4}'",
    re.DOTALL,
)
_DIRECTIVE = re.compile(r"^[ \t]*+#[ \t]*(\w*)((?:\\[ \t]*\n|.)*+)", re.MULTILINE)
_DEFINITION = re.compile(r"\s*(\w+)(?:\(([^)]*)\))?(.*)", re.DOTALL)
_DEFINED = re.compile(r"\bdefined\b\s*(?:\(\s*(\w+)\s*\)|(\w+))")
_STANDARD_HEADER = re.compile(r"(std\w+|string|math|inttypes|limits|Arduino|avr/\w+)\.h")
_STANDARD_MACROS = (
    *("INT8_C(x) x", "INT16_C(x) x", "INT32_C(x) x", "INT64_C(x) x##LL"),
    *("UINT8_C(x) x", "UINT16_C(x) x", "UINT32_C(x) x##U", "UINT64_C(x) x##ULL"),
)
_AVR_MACROS = ("INT32_C(x) x##L", "UINT16_C(x) x##U", "UINT32_C(x) x##UL")
_MOST_INCLUDED_FILES = 100
_MOST_INCLUDED_BYTES = 2_000_000
_MOST_UNKNOWN_MACROS = 8


class Region(NamedTuple):
    """What lies between two directives."""

    unknown_macros: tuple[str, ...] = ()
    """The unknown macros that decide whether it is compiled."""
    is_included: bool = False


class Definition(NamedTuple):
    name: Token
    last_line: int
    macro: Macro


@dataclass
class _Conditional:
    outer_unknown_macros: tuple[str, ...]
    is_live: bool = False
    is_decided: bool = False
    """Is this branch, or an earlier one, sure to be taken?"""
    unknown_macros: tuple[str, ...] = ()
    before: dict[str, Macro | None] = field(default_factory=dict)
    """What the macros were that its branches have changed, if it is unsettled."""
    outcomes: list[dict[str, Macro | None]] = field(default_factory=list)


def _blanked(match: re.Match[str]) -> str:
    """Comments go, and so do strings of several lines. Every line keeps its number."""
    breaks = "\\\n" * match[0].count("\n")
    if match[0][0] == "/":
        return " " + breaks
    return '""' + breaks if breaks or match[0][0] == "R" else match[0]


def _union(*groups: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for names in groups for name in names))[:_MOST_UNKNOWN_MACROS]


class Preprocessor:
    def __init__(self, text: str, hints: Hints) -> None:
        self.macros = Macros()
        self.tokens: list[Token] = []
        self.regions = [Region()]
        self.definitions: list[Definition] = []
        """Those in the file itself."""
        self._given = hints.macros
        self._conditionals: list[_Conditional] = []
        self._unsettled: list[_Conditional] = []
        self._words: set[str] = set()
        self._pushed: dict[str, list[Macro | None]] = {}
        self._included: list[Path] = []
        self._included_once: set[Path] = set()
        self._bytes_included = 0
        self._lacks_a_header = False
        for definition in _STANDARD_MACROS + (_AVR_MACROS if target() is AVR else ()):
            self._set(*_parsed(definition))
        for name, body in hints.macros.items():
            if body is None:
                self._set(name, Macro(None))
            else:
                self._set(*_parsed(f"{name} {body}"))
        self._run(text, hints.folder, None)

    @property
    def _is_live(self) -> bool:
        return not self._conditionals or self._conditionals[-1].is_live

    def _token(self, text: str, line: int) -> Token:
        return Token(text, line, len(self.regions) - 1)

    def _run(self, text: str, folder: Path | None, included_at: int | None) -> None:
        """All of an included file counts as being on the line of its #include."""
        text = _COMMENT_OR_STRING.sub(_blanked, text)
        directives = list(_DIRECTIVE.finditer(text))
        position = 0
        line = 1
        self._start_region(included_at)
        for directive, following in zip(directives, [*directives[1:], None], strict=False):
            code = text[position : directive.start()]
            self._keep(code, line, included_at)
            line += code.count("\n")
            word = directive[1]
            rest = re.sub(r"\\[ \t]*\n", " ", directive[2]).strip()
            last_line = line + directive[0].count("\n")
            place = included_at or line
            self._start_region(included_at)
            if re.fullmatch("(el)?if(n?def)?|else|endif", word):
                self._branch(word, rest, place, following[0] if following else "")
            elif self._is_live and word in ("include", "import"):
                self._include(rest, folder, place)
            elif self._is_live and word == "pragma":
                self._pragma(rest)
            elif self._is_live and word in ("define", "undef") and is_word(rest):
                name, macro = _parsed(rest)
                if name not in self._given:
                    self._set(name, macro if word == "define" else Macro(None))
                if name not in self._given and word == "define" and not included_at:
                    self.definitions.append(Definition(self._token(name, line), last_line, macro))
            self._start_region(included_at)
            position = directive.end()
            line = last_line
        self._keep(text[position:], line, included_at)

    def _start_region(self, included_at: int | None) -> None:
        unknown_macros: tuple[str, ...] = ()
        if self._conditionals:
            top = self._conditionals[-1]
            unknown_macros = _union(top.outer_unknown_macros, top.unknown_macros)
        self.regions.append(Region(unknown_macros, included_at is not None))

    def _keep(self, code: str, line: int, included_at: int | None) -> None:
        if self._is_live:
            region = len(self.regions) - 1
            one_line = code.replace("\n", " ") if included_at else code
            tokens = tokenize(one_line, included_at or line, region)
            self.tokens += tokens
            self._words.update(token.text for token in tokens)
            self.macros.allow_for(len(tokens))

    def _current(self, name: str) -> Macro | None:
        return self.macros.at(name, len(self.regions))

    def _set(self, name: str, macro: Macro | None) -> None:
        if self._unsettled:
            self._unsettled[-1].before.setdefault(name, self._current(name))
        self.macros.record(name, len(self.regions) - 1, macro)
        self.macros.allow_for(len(macro.body or ()) if macro else 0)

    def _pragma(self, rest: str) -> None:
        if stacking := re.match(r'(push|pop)_macro\s*\(\s*"(\w+)"', rest):
            name = stacking[2]
            saved = self._pushed.setdefault(name, [])
            if stacking[1] == "push":
                saved.append(self._current(name))
            elif saved:
                self._set(name, saved.pop())

    def _include(self, rest: str, folder: Path | None, line: int) -> None:
        """Only a file beside this one is read, since the compiler's paths are not known."""
        name = rest[1:-1]
        with suppress(OSError, ValueError, RuntimeError):
            path = (folder / name).resolve() if folder else None
            if path in self._included_once:
                return
            if path and self._has_room_for(path):
                text = decode(path.read_bytes())
                self._included.append(path)
                if re.search(r"#\s*pragma\s+once", text) and not self._unsettled:
                    self._included_once.add(path)
                self._run(text, path.parent, line)
                return
        self.tokens.append(self._token("#include", line))
        if not (rest.startswith("<") or _STANDARD_HEADER.fullmatch(name)):
            self._lacks_a_header = True

    def _has_room_for(self, path: Path) -> bool:
        if not path.is_file() or len(self._included) >= _MOST_INCLUDED_FILES:
            return False
        self._bytes_included += path.stat().st_size
        return self._bytes_included <= _MOST_INCLUDED_BYTES

    def _branch(self, word: str, rest: str, line: int, following: str) -> None:
        if word.startswith("if"):
            outer = self.regions[-1].unknown_macros
            self._conditionals.append(_Conditional(outer, is_decided=not self._is_live))
        elif not self._conditionals:
            return
        top = self._conditionals[-1]
        if top.unknown_macros:
            self.tokens.append(self._token("#endif" if word == "endif" else "#else", line))
            self._leave_branch(top)
        if word == "endif":
            self._conditionals.pop()
            if top.unknown_macros:
                self._merge(self._unsettled.pop())
        elif top.is_decided:
            top.is_live = False
        else:
            truth, unknown_macros = self._truth(_condition(word, rest), line, following)
            top.is_live = truth is not False
            top.is_decided = truth is True
            becomes_unsettled = bool(unknown_macros) and not top.unknown_macros
            top.unknown_macros = _union(top.unknown_macros, unknown_macros)
            if becomes_unsettled:
                self._unsettled.append(top)
                self._start_region(None)
                self.tokens.append(self._token("#if", line))

    def _leave_branch(self, conditional: _Conditional) -> None:
        """The next branch starts from the macros as they were before this one."""
        if conditional.is_live:
            outcome = {name: self._current(name) for name in conditional.before}
            conditional.outcomes.append(outcome)
            for name, macro in conditional.before.items():
                self.macros.record(name, len(self.regions) - 1, macro)
            conditional.before = {}

    def _merge(self, conditional: _Conditional) -> None:
        outcomes = conditional.outcomes if conditional.is_decided else [*conditional.outcomes, {}]
        for name in dict.fromkeys(name for outcome in outcomes for name in outcome):
            possible = {outcome.get(name, self._current(name)) for outcome in outcomes}
            self._set(name, self._either(name, possible, conditional.unknown_macros))

    def _either(
        self, name: str, possible: set[Macro | None], unknown_macros: tuple[str, ...]
    ) -> Macro | None:
        if len(possible) == 1:
            return possible.pop()
        defined = sorted((macro for macro in possible if macro and macro.body is not None), key=str)
        unknown_macros = _union(*(macro.unknown_macros for macro in defined), unknown_macros)
        # Code that uses the name compiles only with its one definition, if there is no other.
        may_be_elsewhere = self._lacks_a_header or name in self._words or name in unknown_macros
        if len(defined) == 1 and not may_be_elsewhere:
            return defined[0]._replace(unknown_macros=unknown_macros)
        bodies = tuple(dict.fromkeys(word for macro in defined for word in macro.body or ()))
        return Macro(bodies, unknown_macros=unknown_macros, is_ambiguous=True)

    def _truth(self, test: str, line: int, following: str) -> tuple[bool | None, tuple[str, ...]]:
        """Its value or else None, and the macros that it then depends on."""
        if self._is_guard_or_default(test, following):
            return True, ()

        def settled(match: re.Match[str]) -> str:
            name = match[1] or match[2]
            macro = self._current(name)
            if not macro or macro.unknown_macros:
                return name
            return " 0 " if macro.body is None else " 1 "

        test = re.sub(r"\b(__has_\w+)\s*\([^()]*\)", r"\1", test)  # so that --define settles it
        tokens = tokenize(_DEFINED.sub(settled, test), line, len(self.regions))
        with suppress(UncertainError):
            tokens = self.macros.expand(tokens, is_condition=True)
        unknown_macros: list[str] = []
        for i, token in enumerate(tokens):
            macro = self._current(token.text)
            if macro and macro.body is None:
                tokens[i] = token._replace(text="0")
            elif is_word(token.text):
                if macro and macro.unknown_macros:
                    unknown_macros += macro.unknown_macros
                else:
                    unknown_macros.append(token.text)
        truth = truth_of(tokens)
        if truth is None:
            return None, _union(unknown_macros or [UNREADABLE_CONDITION])
        return truth, ()

    def _is_guard_or_default(self, test: str, following: str) -> bool:
        """`#ifndef X` and then `#define X`. A header that is missing may overrule a default."""
        guard = re.fullmatch(r"!\s*defined\W*(\w+)\W*", test)
        if not guard or self._current(guard[1]):
            return False
        definition = re.match(rf"\W*define\s+{guard[1]}\b(.*)", following, re.DOTALL)
        if not definition:
            return False
        is_guard = not definition[1].strip() or re.search("_(H|HPP|INCLUDED)_*$", guard[1])
        return bool(is_guard) or not self._lacks_a_header


def _condition(word: str, rest: str) -> str:
    if word.endswith("ndef"):
        return f"!defined({rest})"
    if word.endswith("def"):
        return f"defined({rest})"
    return "1" if word == "else" else rest


def _parsed(definition: str) -> tuple[str, Macro]:
    match = _DEFINITION.match(definition)
    if not match:
        return definition, Macro(None)
    body = tuple(token.text for token in tokenize(match[3]))
    if match[2] is None:
        return match[1], Macro(body)
    names = [name.strip() for name in match[2].split(",") if name.strip()]
    is_variadic = bool(names) and names[-1].endswith("...")
    if is_variadic:
        names[-1] = names[-1].rstrip(". ") or "__VA_ARGS__"
    return match[1], Macro(body, tuple(names), is_variadic)
