"""From text to a syntax tree, even if some statements are not Python 3."""

import ast
import re
import warnings
from collections.abc import Iterator

_LEXEME = re.compile(
    r"""#[^\n]*|\"\"\".*?(?:\"\"\"|\Z)|'''.*?(?:'''|\Z)|"(?:\\.|[^"\\\n])*+"|'(?:\\.|[^'\\\n])*+'"""
    r"|\\\n|[\n\[\]{}()]",
    re.DOTALL,
)
_INDENT = re.compile(r"[ \t]*")
_NEW_STATEMENT = re.compile(r"[\w.]+[ \t]*=[^=]|(def|class|import|print)\b")
_LIST_ASSIGNMENT = re.compile(
    r"([\w.]+)(?:\s*:[^=\n]+)?[ \t]*=[ \t]*(?:[\w.]*[\[({]|.{0,9}[\[{]\d)"
)
_SAGE_RANGE = re.compile(r"\[([^\[\],.]+)\.\.([^\[\],.]+)\]")

BROKEN = "pcdp_broken"
"""The name that stands for the value in a broken assignment."""


def from_sage(text: str) -> str:
    """There, ^ is a power and ^^ the exclusive or, and [1..5] includes its end."""
    text = re.sub(r"\^\^?", lambda mark: "**" if mark[0] == "^" else "^", text)
    return _SAGE_RANGE.sub(r"list(range(\1, (\2) + 1))", text)


def parse(text: str) -> ast.Module:
    return _parsed(text) or ast.Module(list(_rescued(text)), [])


def _parsed(text: str) -> ast.Module | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(text)
    except (SyntaxError, ValueError):
        return None
    except MemoryError:  # the parser's word for too deep a nesting
        raise RecursionError from None


def _rescued(text: str) -> Iterator[ast.stmt]:
    """Each statement by itself. One that is indented may or may not run."""
    for line, statement in _logical_lines(text):
        code = statement.strip()
        tree = _parsed(code) or _parsed(_stand_in(code))
        if tree and tree.body:
            ast.increment_lineno(tree, line - 1)
            if statement[0] in " \t":
                yield ast.If(ast.Constant(True), tree.body, [], lineno=line, col_offset=0)
            else:
                yield from tree.body


def _stand_in(code: str) -> str:
    """For a heading or a broken statement: the names that it may bind lose their values."""
    if re.match(r"(async\s+)?(def|for|with|except)\b", code):
        names = re.findall(r"\b[^\W\d]\w*", code.partition(" in ")[0])[1:]
        return "; ".join(f"{name} = None" for name in names if _parsed(f"{name} = 0"))
    if assignment := _LIST_ASSIGNMENT.match(code.removeprefix("else:").lstrip()):
        return f"{assignment[1]} = {BROKEN}"
    assignment = re.match(r"(\w+)\s*[-+*/%&|^<>]*=", code)
    return f"{assignment[1]} = None" if assignment else ""


def _logical_lines(text: str) -> Iterator[tuple[int, str]]:
    """A bracket that is never closed ends where a new statement plainly starts."""

    def indent_at(position: int) -> re.Match[str]:
        match = _INDENT.match(text, position)
        assert match
        return match

    start = depth = 0
    line = 1
    for lexeme in _LEXEME.finditer(text):
        if lexeme[0] in ("[", "{", "("):
            depth += 1
        elif lexeme[0] in ("]", "}", ")") and depth:
            depth -= 1
        if lexeme[0] != "\n":
            continue
        indent = indent_at(lexeme.end())
        is_outside = len(indent[0]) <= len(indent_at(start)[0])
        if not depth or (is_outside and _NEW_STATEMENT.match(text, indent.end())):
            yield line, text[start : lexeme.end()]
            line += text.count("\n", start, lexeme.end())
            start = lexeme.end()
            depth = 0
    yield line, text[start:]
