"""Users' text made fit for a label."""

import re
from functools import cache

from fontTools.ttLib import TTFont

from fmea_site.paths import FONTS_DIR

FONT_FAMILY = "DejaVu Sans"
# XML cannot hold most of these, and no font draws any.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n").replace("\r", "\n"))


def shorten(text: str, length: int) -> str:
    """On one line, and cut with an ellipsis where it is longer than `length`."""
    line = " ".join(printable(text).split())
    return line if len(line) <= length else line[: length - 1].rstrip() + "…"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


@cache
def letter_widths(bold: bool = False) -> dict[str, float]:
    """The characters of the report font, with their widths in ems."""
    with TTFont(FONTS_DIR / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"), lazy=True) as font:
        advances, em = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): advances[glyph][0] / em for code, glyph in font.getBestCmap().items()}


def text_width(text: str, size: float, bold: bool = False) -> float:
    """In the report font. A letter from another font counts as a square, as Chinese ones are."""
    widths = letter_widths(bold)
    return size * sum([widths.get(letter, 1) for letter in text])


def fit(text: str, width: float, size: float) -> str:
    """On one line, and cut with an ellipsis where it is wider than `width`."""
    line = shorten(text, 200)
    while len(line) > 1 and text_width(line, size) > width:
        line = shorten(line, len(line) - 1)
    return line
