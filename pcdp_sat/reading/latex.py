"""LaTeX's sets and matrices, rewritten with plain brackets. Only what is layout is dropped."""

import re
from itertools import zip_longest

from pcdp_sat.designs.records import MORE_ROWS

CONTINUED = "\v"
"""It stands for a line break that does not end the statement."""
NEXT_ROW = "¶"
"""It stands for the end of a row of a table, or of a line of a formula."""

# These stand for structure while the rest of the markup is being rewritten.
_OPEN_MATRIX, _CLOSE_MATRIX, _APART, _PROSE = "\x01", "\x02", "\x03", "\x04"

_MATRIX = re.compile(
    r"\\begin\{(\w*matrix|array|tabular)\*?\}(?:\[\w*\])?(?:\{[^\d\\]*?\}(?=[-\s\d\\$]))?"
    r"(.*?)\\end\{\1\*?\}(?:_\{\d+\s*\\times\s*\d+\})?",
    re.DOTALL,
)
_PIECE = r"\\begin\{array\}\{r+\}(?:(?!\\end).)*+\\end\{array\}"
_SIDE_BY_SIDE = re.compile(rf"(?:{_PIECE}\\right\.\\\]\s*\\\[\\left\.)+{_PIECE}", re.DOTALL)
_ONE_BELOW_ANOTHER = re.compile(
    rf"\\end\{{(?:array|matrix)\}}\\right\)\\\]\s*{re.escape(MORE_ROWS)}\s*"
    r"\\\[\\left\(\\begin\{(?:array\}\{r+|matrix)\}"
)
_LAYOUT = re.compile(
    r"\\(?:left|right)\.|(?<!\d)\\[,;:! ]|\\[,;:! ](?!\d{3})|~"  # 1\,000 may be one number
    r"|\\(?:left|right|[bB]igg?[lr]?|displaystyle|allowbreak|q?quad|hfill|small|footnotesize"
    r"|(?:math|text)(?:bf|it|rm|sf|tt|cal|bb)|text|mbox|emph|bm|boldsymbol|bf|it|rm|tt"
    r"|[a-z]*(?:line|rule)(?<!overline))(?![A-Za-z])"
)
_DELIMITER = r"\\(?:begin|end|label|tag\*?|[hv]space\*?)\{[^{}]*\}|\\[\[\]()]"
_BREAK = re.compile(
    rf"{_DELIMITER}|&|(?<!\S)\$++|\$++(?!\S)|\\(?:item|par|noindent|raggedright|centering"
    r"|newpage|nonumber|notag|qedhere|[a-z]+skip)(?![A-Za-z])"
)
_END_OF_ROW = re.compile(r"\\\\(?:\[[^\]\n]*\])?")
_RELATION = re.compile(r"=|\\(?:in|subset|subseteq|colon|coloneqq)(?![A-Za-z])")
_UNION = re.compile(r"(?<=\\\})\s*\\(?:sq)?cup\s*(?=\\\{)")
_PART = re.compile(rf"\\.|[{{}}\[\]\x01-\x04{NEXT_ROW}]", re.DOTALL)


def has_latex_lists(text: str) -> bool:
    return bool(re.search(r"\\(\{|lbrace|begin\{(\w*matrix|array|tabular))", text))


def without_delimiters(text: str) -> str:
    """Blank out what opens and closes a formula, such as the dollars in $X = (3, 1, 2)$."""
    return re.sub(rf"{_DELIMITER}|\$", " ", text)


def from_latex(text: str) -> str:
    """Rewrite sets in braces and matrices in square brackets. Any other command stays as it is."""
    text = _ONE_BELOW_ANOTHER.sub(r"\\\\", _SIDE_BY_SIDE.sub(_joined_pieces, text))
    text = _MATRIX.sub(_bracketed, text).replace("\\lbrace", "\\{").replace("\\rbrace", "\\}")
    text = re.sub(r"\$\s*([-+*/^])\s*\$", r"\1", text)  # an operator between two formulas
    text = re.sub(r"(?<=[A-Za-z])_\{(\w+)\}", r"_\1", text)  # B_{4} is one name, as B_4 is
    text = _with_prose_marked(_END_OF_ROW.sub(NEXT_ROW, text))
    text = _LAYOUT.sub(" ", _BREAK.sub(_APART, text)).replace("$", "")
    if len(_UNION.findall(text)) == text.count("\\{") - 1:  # the whole group, as its blocks
        text = _UNION.sub(",", text)
    return _with_plain_brackets(_RELATION.sub(":", text)).replace("\n", CONTINUED)


def _joined_pieces(match: re.Match[str]) -> str:
    """Join the pieces in which a matrix was written because it is too wide for a page."""
    pieces = [body.split("\\\\") for _, body in _MATRIX.findall(match[0])]
    rows = "\\\\".join(" & ".join(row) for row in zip_longest(*pieces, fillvalue=""))
    return f"\\begin{{matrix}}{rows}\\end{{matrix}}"


def _bracketed(match: re.Match[str]) -> str:
    """Put a matrix in brackets. A table of sets or of words is only layout, and gets none."""
    body = _LAYOUT.sub(" ", _END_OF_ROW.sub(";", match[2])).replace("$", " ")
    has_words = match[1] == "tabular" and re.search(r"(?<![\\A-Za-z])[A-Za-z]{2}", body)
    if has_words or re.search(r"\\(\{|lbrace)", body):
        return f"{_APART}{match[2]}{_APART}"
    body = re.sub(r"(^|;)(\s*)&", r"\1\2,,", body)  # an empty first cell is a missing value too
    return _OPEN_MATRIX + body.replace("&", ",") + _CLOSE_MATRIX


def _with_prose_marked(text: str) -> str:
    """Mark where a formula meets a command of the prose, such as \\cite, which is no symbol."""
    pieces = re.split(r"(?<!\\)\$", text)
    for at in range(0, len(pieces), 2):
        if at and re.match(r"[\s~,.]*\\(?!\w*dots)[A-Za-z]", pieces[at]):
            pieces[at] = _PROSE + pieces[at]
        if re.search(r"(\\(?!\w*dots)[A-Za-z]+|(?<!\\)\})[\s~]*\Z", pieces[at][-80:]):
            pieces[at] += _PROSE
    return "$".join(pieces)


def _with_plain_brackets(text: str) -> str:
    """Give lists plain brackets. Inside one, LaTeX's own braces group, as in 2^{1+2}."""
    inside = {"{": "(", "}": ")", _APART: " ", _PROSE: " ", NEXT_ROW: " "}
    outside = {"{": " ", "}": " ", "[": "(", "]": ")", _APART: " ; ", _PROSE: " : "}
    brackets = {"\\{": "{", "\\}": "}", _OPEN_MATRIX: "[", _CLOSE_MATRIX: "]"}
    depth = 0

    def plain(match: re.Match[str]) -> str:
        nonlocal depth
        if bracket := brackets.get(match[0]):
            depth = depth + 1 if bracket in "{[" else max(depth - 1, 0)
            return bracket
        return (inside if depth else outside).get(match[0], match[0])

    return _PART.sub(plain, text)
