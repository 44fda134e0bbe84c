"""LaTeX's sets and matrices, rewritten with plain brackets. Only what is layout is dropped."""

import re
from itertools import zip_longest

from pcdp_sat.designs.records import MORE_ROWS

CONTINUED = "\v"
"""It stands for a line break that does not end the statement."""

_MATRIX = re.compile(
    r"\\begin\{(\w*matrix|array|tabular)\*?\}(?:\[\w*\])?(?:\{[^\d\\]*?\}(?=[-\s\d\\$]))?"
    r"(.*?)\\end\{\1\*?\}",
    re.DOTALL,
)
_PIECE = r"\\begin\{array\}\{r+\}(?:(?!\\end).)*+\\end\{array\}"
_SIDE_BY_SIDE = re.compile(rf"(?:{_PIECE}\\right\.\\\]\s*\\\[\\left\.)+{_PIECE}", re.DOTALL)
_ONE_BELOW_ANOTHER = re.compile(
    rf"\\end\{{(?:array|matrix)\}}\\right\)\\\]\s*{re.escape(MORE_ROWS)}\s*"
    r"\\\[\\left\(\\begin\{(?:array\}\{r+|matrix)\}"
)
_LAYOUT = re.compile(
    r"\\(?:left|right)\.|\\[,;:! ]|~|\\(?:left|right|[bB]igg?[lr]?|displaystyle|allowbreak|q?quad"
    r"|(?:math|text)(?:bf|it|rm|sf|tt|cal|bb)|text|mbox|emph|bm|boldsymbol|bf|it|rm|tt|small"
    r"|footnotesize|[a-z]*(?:line|rule)(?<!overline)(?<!underline))(?![A-Za-z])"
)
_BREAK = re.compile(
    r"\\(?:begin|end|label|[hv]space\*?)\{[^{}]*\}|\\[\[\]()]|&"
    r"|\\(?:item|par|noindent|raggedright|centering|newpage|nonumber|notag)(?![A-Za-z])"
    r"|(?<!\S)\$++|\$++(?!\S)"
)
_END_OF_ROW = re.compile(r"\\\\(?:\[[^\]\n]*\])?")
_RELATION = re.compile(r"=|\\(?:in|subset|subseteq|colon|coloneqq)(?![A-Za-z])")
_PART = re.compile(r"\\.|[{}\[\]\x01\x02\x03\x04]", re.DOTALL)
# These characters stand for structure while the rest of the markup is being rewritten.
_OPEN_MATRIX, _CLOSE_MATRIX, _APART, _NEXT_ROW = "\x01\x02\x03\x04"


def is_latex(text: str) -> bool:
    return bool(re.search(r"\\(\{|lbrace|begin\{)", text))


def from_latex(text: str) -> str:
    """Rewrite sets in braces and matrices in square brackets. Any other command stays as it is."""
    text = _ONE_BELOW_ANOTHER.sub(r"\\\\", _SIDE_BY_SIDE.sub(_joined_pieces, text))
    text = _MATRIX.sub(_bracketed, text).replace("\\lbrace", "\\{").replace("\\rbrace", "\\}")
    text = re.sub(r"\$\s*([-+*/^])\s*\$", r"\1", text)  # an operator between two formulas
    text = _END_OF_ROW.sub(_NEXT_ROW, text)
    text = _LAYOUT.sub(" ", _BREAK.sub(_APART, text)).replace("$", "")
    return _with_plain_brackets(_RELATION.sub(":", text)).replace("\n", CONTINUED)


def _joined_pieces(match: re.Match[str]) -> str:
    """A wide matrix is written in pieces, with no bracket between them."""
    pieces = [body.split("\\\\") for _, body in _MATRIX.findall(match[0])]
    rows = "\\\\".join(" & ".join(row) for row in zip_longest(*pieces, fillvalue=""))
    return f"\\begin{{matrix}}{rows}\\end{{matrix}}"


def _bracketed(match: re.Match[str]) -> str:
    """A table of sets or of words is only layout, and no matrix."""
    body = _END_OF_ROW.sub(";", match[2])
    body = _LAYOUT.sub(" ", body).replace("$", " ")
    has_words = match[1] == "tabular" and re.search(r"(?<![\\A-Za-z])[A-Za-z]{2}", body)
    if has_words or re.search(r"\\(\{|lbrace)", body):
        return f"{_APART}{match[2]}{_APART}"
    return _OPEN_MATRIX + re.sub(r"(^|;)(\s*)&", r"\1\2,,", body).replace("&", ",") + _CLOSE_MATRIX


def _with_plain_brackets(text: str) -> str:
    """Inside a list, LaTeX's own braces group, as in 2^{1+2}. Outside, they are layout."""
    inside = {"{": "(", "}": ")", _APART: " ", _NEXT_ROW: " "}
    outside = {"{": " ", "}": " ", "[": "(", "]": ")", _APART: " ; ", _NEXT_ROW: " . "}
    brackets = {"\\{": "{", "\\}": "}", _OPEN_MATRIX: "[", _CLOSE_MATRIX: "]"}
    depth = 0

    def plain(match: re.Match[str]) -> str:
        nonlocal depth
        if bracket := brackets.get(match[0]):
            depth = depth + 1 if bracket in "{[" else max(depth - 1, 0)
            return bracket
        return (inside if depth else outside).get(match[0], match[0])

    return _PART.sub(plain, text)
