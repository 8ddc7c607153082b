"""The numbers and the `name = value` pairs in a line of free text."""

import re
import unicodedata
from dataclasses import dataclass

_DATE_TIME_OR_VERSION = re.compile(
    r"(?<![\d.])(?:\d{4}-\d\d-\d\d(?:T|(?!\d))|\d\d?/\d\d?/\d{2,4}|\d+(?:\.\d+){2,}|\d+\.\.+\d+"
    r"|\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?Z?)"
)
_NUMBER = re.compile(
    r"(?<![\w.])[+\-−]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:`[`\d.]*)?(?:(?:[edq]|\*\^)[+-]?\d+)?(?:[/:]\d+)*[spdfg]?"
    r"|0x[0-9a-f.]+p[+-]?\d+|nan|inf(?:inity)?|∞)(?!\w)",
    re.IGNORECASE,
)
_PAIR = re.compile(
    r"""(?<![\w\\])["'\\]?(?P<name>[^\W\d]\w{0,40}(?:\([^\s()=]{1,12}\)|\[[^\s\[\]=]{1,12}\]|\{[^\s{}=]{1,12}\})?)["']?
    \s*(?:=>|->|[=:→])\s*
    (?!["']?[^\W\d]\w{0,40}(?:\([^\s()=]{1,12}\))?["']?\s*(?:->|[=:→]))  # A value is not the next name.
    (?P<value>"[^"]{0,11000}"|'[^']{0,11000}'|[\w.]{1,20}\([^()]{0,11000}\)|\[[^\[\]=]{0,22000}\]
      |[^\s,;=()\[\]{}|]+(?:,\d[^\s,;=()\[\]{}|]*)*
        (?:\s*(?:±|\+/-)\s*[^\s,;()\[\]{}|]+|\ [eEdD][+-]?\d+|\ ?[*×x]\ ?10\^[+-]?\d+)?
      |(?=[,;]|$))""",
    re.VERBOSE,
)
_SENTENCE_END = re.compile(r"""[:"']$|(?<=\d)\.$""")
_WORD = re.compile(r"[^\W\d]\w*")


@dataclass(frozen=True)
class Pairs:
    """The pairs of a line in order, and its text before, between and after them."""

    items: list[tuple[str, str]]
    gaps: list[str]

    @property
    def is_whole_line(self) -> bool:
        return bool(self.items) and not any(re.search(r"\w", gap) for gap in self.gaps)


def pairs_in(text: str) -> Pairs:
    items, gaps, position = [], [], 0
    for match in _PAIR.finditer(text) if re.search(r"[=:→]|->", text) else ():
        value = re.sub(r"(?<=\d) ([*×x]) ", r"\1", match["value"])
        items.append(
            (match["name"], value.strip("\"'") if value[:1] in "\"'" else _SENTENCE_END.sub("", value))
        )
        gaps.append(text[position : match.start()])
        position = match.end()
    return Pairs(items, [*gaps, text[position:]])


def plain_text(text: str) -> str:
    """Without the marks of LaTeX, and with ½ as 1/2."""
    bare = re.sub(r"[$\\{}]", "", re.sub(r"\\[dt]?frac\{?(\d+)\}?\{?(\d+)\}?|\\[,;!]|~", _spelled, text))
    return re.sub(
        r"(?<!\d)[¼-¾⅓-⅞]", lambda sign: unicodedata.normalize("NFKC", sign[0]).replace("⁄", "/"), bare
    )


def _spelled(match: re.Match[str]) -> str:
    return f"{match[1]}/{match[2]}" if match[1] else " "


def numbers_in(text: str) -> list[str]:
    """The numbers that stand alone, which those in a word, a date, a time or a version do not."""
    return _NUMBER.findall(_DATE_TIME_OR_VERSION.sub(" ", text))


def words_in(text: str) -> list[str]:
    return _WORD.findall(_NUMBER.sub(" ", text))
