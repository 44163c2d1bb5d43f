"""Fitting text to a width. Typst breaks lines between words only, and lets a longer word run over its neighbours."""

import re
import unicodedata
from functools import cache, lru_cache

from worksheets.charts.text import letter_widths, printable, text_width

_BREAK = "\u200b"
_WIDEST_LETTER = 2  # In ems.
# Chinese and Japanese break anywhere. No line breaks after an opening or before a closing mark, even at a space.
_UNBROKEN = re.compile(r"(?:[(\[{] +|[^ \n\u3041-\u30fa\u4e00-\u9fff]| +(?=[!?,.:;)\]}/]))+")
# Latin, Greek, Cyrillic, punctuation and symbols: each character is as wide alone as in a word.
_UNSHAPED = re.compile(
    "[\n -~\xa0-\xac\xae-\u02af\u0370-\u0482\u048a-\u052f\u1e00-\u1fff"
    "\u2010-\u2027\u2030-\u205e\u20a0-\u20bf\u2100-\u25ff]"
)
_ROUNDING = 0.01  # In ems.


def breakable(text: str, width: float, size: float, bold: bool = False) -> str:
    """Printable, and free to break inside those words that are wider than `width`."""
    always_fits = width / size / _WIDEST_LETTER
    if len(text) <= always_fits:
        return printable(text).strip()

    def loosen(match: re.Match[str]) -> str:
        word = match[0]
        if len(word) <= always_fits or text_width(word, size, bold) <= width:
            return word
        return word[0] + "".join(each if unicodedata.category(each)[0] == "M" else _BREAK + each for each in word[1:])

    return _UNBROKEN.sub(loosen, printable(text).strip())


def line_count(text: str, width: float, size: float) -> int:
    """Roughly how many lines the text takes."""
    return sum(1 + int(text_width(line, size) / (0.85 * width)) for line in text.splitlines())


@lru_cache(maxsize=4096)
def wrapped(text: str, width: float, size: float, bold: bool = False) -> str | None:
    """With line ends in place of spaces, so that each line fits. None if only the typesetter can tell."""
    if not _measurable().issuperset(text):
        return None
    room, space, lines = width / size - _ROUNDING, _ems(" ", bold), []
    for paragraph in text.split("\n"):
        line: list[str] = []
        left = room
        for word in paragraph.split(" "):
            if (ems := _ems(word, bold)) > room:
                return None
            if ems > left:
                lines.append(" ".join(line))
                line, left = [], room
            line.append(word)
            left -= ems + space
        lines.append(" ".join(line))
    return "\n".join(lines)


@cache
def _measurable() -> frozenset[str]:
    return frozenset(filter(_UNSHAPED.match, letter_widths().keys() & letter_widths(bold=True).keys())) | {"\n"}


@lru_cache(maxsize=16_384)
def _ems(word: str, bold: bool) -> float:
    return text_width(word, 1, bold)
