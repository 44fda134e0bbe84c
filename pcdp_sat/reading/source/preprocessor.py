"""The C preprocessor, with a third truth value for the macros that the file does not settle."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pcdp_sat.reading.source.syntax import closing
from pcdp_sat.reading.values import Value, is_number

UNSETTLED = "pcdp_unsettled_"
"""With the names of some macros after it, it stands for what depends on them."""

_LEXEME = re.compile(
    r"/\*.*?(?:\*/|\Z)|//(?:\\\n|[^\n])*"
    r'|R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\\n])*"'
    r"|'(?<![\w]')(?:\\.|[^'\\\n]){1,4}'",
    re.DOTALL,
)
_DIRECTIVE = re.compile(r"^[ \t]*#[ \t]*(\w*)((?:\\[ \t]*\n|.)*)", re.MULTILINE)
_DEFINITION = re.compile(r"\s*(\w+)(?:\(([^)]*)\))?(.*)", re.DOTALL)
_NAME = re.compile(r"(?<![\w.'])[A-Za-z_]\w*")
_MAX_EXPANSIONS = 1_000_000


class Branch(NamedTuple):
    """Of an #if that may go either way."""

    line: int
    macros: tuple[str, ...]


class Macro(NamedTuple):
    line: int
    body: str | None
    """None from #undef."""
    parameters: tuple[str, ...] | None = None
    branches: tuple[Branch, ...] = ()
    last_line: int = 0


@dataclass
class _Conditional:
    is_live: bool = False
    is_decided: bool = False
    """Is an earlier branch sure to be taken?"""
    branch: Branch | None = None


def _plain(match: re.Match[str]) -> str:
    """Comments and strings are emptied, and a character becomes its number."""
    lexeme = match[0]
    if lexeme[0] == "'":
        return (
            str(ord(lexeme[1]))
            if len(lexeme) == 3
            else re.sub(r"^'\\x(\w+)'$|.+", lambda m: f"0x{m[1]}" if m[1] else "'?'", lexeme)
        )
    breaks = lexeme.count("\n")
    return " " + "\\\n" * breaks if lexeme[0] == "/" else '""' + "\\\n" * breaks


class Preprocessor:
    def __init__(self, given: Mapping[str, str | None], evaluate: Callable[[str], Value]) -> None:
        self._evaluate = evaluate
        self._expansions = 0
        self._given = set(given)
        self.macros: dict[str, list[Macro]] = defaultdict(list)
        for name, body in given.items():
            self.macros[name].append(Macro(0, body))
        self.used: set[str] = set()
        self.breaks: list[Branch] = []
        """The directives that leave the code around them unknown. An #include has no macros."""
        self._branches_from: list[tuple[int, tuple[Branch, ...]]] = [(0, ())]

    def run(self, text: str) -> str:
        """The code that may be compiled, with every line in its place."""
        text, kept, stack = _LEXEME.sub(_plain, text), [], list[_Conditional]()
        position, line = 0, 1
        directives = list(_DIRECTIVE.finditer(text))
        for directive, following in zip(directives, [*directives[1:], None], strict=False):
            code, is_live = text[position : directive.start()], all(c.is_live for c in stack)
            line += code.count("\n")
            breaks, rest = directive[0].count("\n"), re.sub(r"\\[ \t]*\n", " ", directive[2])
            kept += [code if is_live else "\n" * code.count("\n"), "\n" * breaks]
            if re.fullmatch("(el)?if(n?def)?|else|endif", directive[1]):
                self._branch(directive[1], rest, line, stack, following[0] if following else "")
            elif is_live and directive[1] == "include":
                self.breaks.append(Branch(line, ()))
            elif is_live and directive[1] in ("define", "undef"):
                self._define(directive[1], rest, line, line + breaks)
            position, line = directive.end(), line + breaks
        return re.sub(r"\\[ \t]*\n", "\n", "".join([*kept, text[position:]]))

    def branches_at(self, line: int) -> tuple[Branch, ...]:
        return next(branches for first, branches in reversed(self._branches_from) if first <= line)

    def _define(self, word: str, rest: str, line: int, last_line: int) -> None:
        if (match := _DEFINITION.match(rest)) and match[1] not in self._given:
            names = (
                None if match[2] is None else tuple(name.strip() for name in match[2].split(","))
            )
            body = match[3].strip() if word == "define" else None
            self.macros[match[1]].append(
                Macro(line, body, names, self.branches_at(line), last_line)
            )

    def _branch(
        self, word: str, rest: str, line: int, stack: list[_Conditional], following: str
    ) -> None:
        if word.startswith("if"):
            stack.append(_Conditional(is_decided=not all(c.is_live for c in stack)))
        if not stack:
            return
        top, macros = stack[-1], stack[-1].branch.macros if stack[-1].branch else ()
        if word == "endif":
            stack.pop()
        elif top.is_decided:
            top.is_live = False
        else:
            test = {"else": "1"}.get(word, rest)
            if word.endswith("def"):
                test = f"{'!' * word.endswith('ndef')}defined({rest.strip()})"
            truth, open_macros = self._truth(test, line, following)
            macros = tuple(dict.fromkeys((*macros, *open_macros)))
            top.is_live, top.is_decided = truth is not False, truth is True
            top.branch = Branch(line, macros) if macros else None
        if macros:
            self.breaks.append(Branch(line, macros))
        self._branches_from.append((line, tuple(c.branch for c in stack if c.branch)))

    def _truth(self, test: str, line: int, following: str) -> tuple[bool | None, list[str]]:
        """Its value or else None, and the macros that it then depends on."""
        guard = re.fullmatch(r"\s*!\s*defined\W*(\w+)\W*", test)
        if (
            guard
            and not self.macros[guard[1]]
            and re.match(rf"\W*define\s+{guard[1]}\b", following)
        ):
            return True, []  # an include guard, or a default

        def settle(match: re.Match[str]) -> str:
            macro = self._in_force(name := match[1] or match[2], line, must_be_sure=True)
            if isinstance(macro, Macro):
                return str(int(macro.body is not None))
            return macro or UNSETTLED + name

        test = re.sub(r"\bdefined\s*(?:\(\s*(\w+)\s*\)|(\w+))", settle, test)
        test = self.expand(test, line, in_condition=True)
        if is_number(value := self._evaluate(test)):
            return bool(value), []
        return None, [m for name in _NAME.findall(test) for m in unsettled(name) or [name]] or [
            "#if"
        ]

    def _in_force(self, name: str, line: int, must_be_sure: bool) -> Macro | str | None:
        """The definition that holds on a line. A string if that depends on unknown macros."""
        possible, here = [], set(self.branches_at(line))
        for macro in reversed([m for m in self.macros.get(name, ()) if m.line <= line]):
            possible.append(macro)
            if here.issuperset(macro.branches):
                must_be_sure = False
                break
        if not possible or (len({m.body for m in possible}) == 1 and not must_be_sure):
            return possible[0] if possible else None
        names = (n for m in possible for b in m.branches if b not in here for n in b.macros)
        return UNSETTLED + "__and__".join(dict.fromkeys(n.strip("#") for n in names))

    def expand(
        self,
        text: str,
        line: int,
        in_condition: bool = False,
        calls: bool = True,
        active: tuple[str, ...] = (),
    ) -> str:
        """Expand macros as they stand on a line. Those with parameters only if `calls`."""
        parts, position = [], 0
        while match := _NAME.search(text, position):
            name, end = match[0], match.end()
            macro = None if name in active else self._in_force(name, line, in_condition)
            body, self._expansions = None, self._expansions + (macro is not None)
            if isinstance(macro, str):
                name = macro
            elif macro and macro.body is None:
                name = "0" if in_condition else name
            elif macro and macro.parameters is None:
                body = macro.body
            elif macro and calls and text[end : end + 80].lstrip()[:1] == "(":
                start = text.index("(", end)
                if after := closing(text, start):
                    given = self.expand(
                        text[start + 1 : after - 1], line, in_condition, calls, active
                    )
                    body, end = _substituted(macro, given), after
            if body is not None and self._expansions < _MAX_EXPANSIONS:
                self.used.add(name)
                self._expansions += len(body) // 50
                name = f" {self.expand(body, line, in_condition, calls, (*active, name))} "
            parts += [text[position : match.start()], name]
            position = end
        return "".join([*parts, text[position:]])


def unsettled(name: str) -> list[str]:
    """The macros in a name that starts with UNSETTLED."""
    return name.removeprefix(UNSETTLED).split("__and__") if name.startswith(UNSETTLED) else []


def _substituted(macro: Macro, given: str) -> str:
    arguments, depth, names = [""], 0, macro.parameters or ()
    for piece in re.split(r"([(),])", given):
        depth += (piece == "(") - (piece == ")")
        is_next = piece == "," and depth == 0 and len(arguments) < len(names)
        arguments[-1:] = [arguments[-1], ""] if is_next else [arguments[-1] + piece]
    values = dict(zip((n.replace("...", "__VA_ARGS__") for n in names), arguments, strict=False))
    body = _NAME.sub(lambda name: values.get(name[0], name[0]).strip(), macro.body or "")
    return re.sub(r"\s*##\s*", "", body)
