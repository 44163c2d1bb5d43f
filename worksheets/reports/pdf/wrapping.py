"""Fitting text to a width. Typst breaks lines between words only, and lets a longer word run over its neighbours."""

import re
import unicodedata

from worksheets.charts.text import printable, text_width

_BREAK = "\u200b"
_WIDEST_LETTER = 2  # In ems.
# Chinese and Japanese break anywhere. No line breaks after an opening or before a closing mark, even at a space.
_UNBROKEN = re.compile(r"(?:[(\[{] +|[^ \n\u3041-\u30fa\u4e00-\u9fff]| +(?=[!?,.:;)\]}/]))+")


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
