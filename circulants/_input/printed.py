"""Text as editors and languages leave it: odd characters, comments, names and brackets."""

import re

_MINUS_SIGNS = "\u2010\u2011\u2012\u2013\u2014\u2212\ufe63"
_LINE_ENDS = "\r\v\f\x1c\x1d\x1e\x85\u2028\u2029"
_QUOTES = "\u2018\u2019\u201c\u201d"
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\x1a"
_TIDY = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    _MINUS_SIGNS + _LINE_ENDS + _QUOTES,
    "-" * len(_MINUS_SIGNS) + "\n" * len(_LINE_ENDS) + "''\"\"",
    _INVISIBLE,
)
# A spreadsheet's errors begin with # too, but each stands for an entry.
_COMMENT = re.compile(r"^\s*+#(?!N/?[AV]\b|[A-Z/0]+[!?]).*|\s# .*")
_FENCE = re.compile(r"```\w*")

_ASSIGNMENT = re.compile(r"(?:[A-Za-z_]\w*+|%[0-9]++)\s*+:?=\s*+")
_CALL = re.compile(r"(?:np\.|numpy\.)?(?:array|circ|c|tensor|[Mm]atrix|vector)\((.*)\)", re.DOTALL)
_KEYWORDS = re.compile(r",\s*+(?:dtype=[\w.'<>|]++|shape=\([0-9, ]*+\))")
_BRACKETED = re.compile(r"\[(.*)\]|\((.*)\)|\{(.*)\}", re.DOTALL)
_QUOTED = re.compile(r"""(["'`])([^"'`]*)\1""")
_WORD = re.compile(r"""(["'])([^"'\s,;]++)\1""")
_INNER = re.compile(r"\[[^][(){}]*\]|\([^][(){}]*\)|\{[^][(){}]*\}")
# How Python prints the entries of a list.
_PRINTED = [
    (re.compile(r"\b(?:Fraction|mpq|fmpq)\((-?[0-9]++), ?([0-9]++)\)"), r"\1/\2"),
    (re.compile(r"\b(?:np\.(?:u?int|float|complex)[0-9]+|f?mpz)\(([^(), ]++)\)"), r"\1"),
    (re.compile(r"\bnp\.(True|False)_"), r"\1"),
    (re.compile(r"\(([^(), ]++)(?<=j)\)"), r"\1"),
]


def lines_of(text: str) -> list[str]:
    """The lines, tidied. One that holds nothing but a comment becomes a lone #."""
    lines = text.replace("\r\n", "\n").translate(_TIDY).split("\n")
    if "#" in text or "\uff03" in text or "```" in text:
        bare = ("" if _FENCE.fullmatch(line) else _COMMENT.sub("", line) for line in lines)
        return [new or "#" if "#" in old else new for old, new in zip(lines, bare, strict=True)]
    return lines


def unquote(text: str) -> str:
    quoted = _QUOTED.fullmatch(text)
    return quoted[2].strip() if quoted else text


def unwrap(text: str) -> tuple[str, bool]:
    """The text inside what a language prints around a list, and whether it had any brackets."""
    if named := _ASSIGNMENT.match(text):
        text = text[named.end() :]
    if (bare := text.rstrip(";~', ")).endswith(("]", ")", "}")):
        text = bare
    if "(" in text or "np." in text:
        for printed, plain in _PRINTED:
            text = printed.sub(plain, text)
    call = _CALL.fullmatch(text)
    text = _KEYWORDS.sub("", call[1]).strip() if call else text
    brackets = _BRACKETED.fullmatch(text)
    return text[1:-1].strip() if brackets else text, bool(call or brackets)


def inner_rows(body: str) -> list[str]:
    """The rows of a printed matrix, from the text inside its outer brackets; or none."""
    return [] if _INNER.sub("", body).strip(", \t\n") else _INNER.findall(body)


def strings(body: str) -> list[str]:
    """The items of a printed list of words in quotes; or none."""
    return [] if _WORD.sub("", body).strip(",; \t\n") else [m[2] for m in _WORD.finditer(body)]
