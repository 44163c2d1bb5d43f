"""Which of this machine's fonts have the letters that the report font lacks. Typst prints a silent box for the rest."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import typst
from fontTools.ttLib import TTFont, TTLibError

from worksheets.charts.text import letter_widths

_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "FULLWIDTH", "HALFWIDTH", "IDEOGRAPHIC", "BOPOMOFO")
_TWO_WORD_SCRIPTS = ("OLD", "LINEAR", "EGYPTIAN", "TAI", "OL")
_FIRST_EMOJI = 0x1F300
_EXAMPLES = 8


@dataclass(frozen=True)
class Coverage:
    """The further font families to use, in order, and the letters that no font has."""

    families: list[str]
    missing: set[str]


def system_fonts() -> list[typst.FontInfo]:
    return typst.Fonts(include_embedded_fonts=False).fonts()


def coverage(letters: Iterable[str]) -> Coverage:
    # Spaces, controls, joiners and variation selectors need no glyph.
    missing = {
        letter
        for letter in set(letters) - (letter_widths().keys() & letter_widths(bold=True).keys())
        if unicodedata.category(letter) not in {"Cc", "Cf", "Zs", "Zl", "Zp"}
        and not unicodedata.name(letter, "").startswith("VARIATION SELECTOR")
    }
    families: list[str] = []
    for font in sorted(system_fonts(), key=_preference) if missing else ():
        if found := missing & _letters_of(font):
            families.append(font.family)
            missing -= found
        if not missing:
            break
    return Coverage(families, missing - letter_widths().keys())


def missing_glyph_notice(missing: set[str]) -> str:
    codes = ", ".join(f"U+{ord(letter):04X}" for letter in sorted(missing)[:_EXAMPLES])
    more = f" and {len(missing) - _EXAMPLES:,} more" if len(missing) > _EXAMPLES else ""
    fonts = " and ".join(sorted({_font_for(letter) for letter in missing})[:_EXAMPLES])
    return (
        f"Some characters print as boxes, because the machine that made this report has no font for them "
        f"({codes}{more}). Install {fonts} there and make the report again."
    )


def _preference(font: typst.FontInfo) -> tuple[bool, ...]:
    """Upright sans-serif first, and of the regional Chinese faces the simplified one."""
    name = font.family
    is_regular = font.style == "normal" and font.weight == 400
    return not is_regular, "Sans" not in name, "Mono" in name, not name.endswith(" SC"), "Noto" not in name


def _letters_of(font: typst.FontInfo) -> set[str]:
    # macOS has a font of placeholder boxes that claims every character.
    if not font.path or "LastResort" in font.path:
        return set()
    try:
        with Path(font.path).open("rb") as file:
            return set(map(chr, TTFont(file, fontNumber=font.index, lazy=True).getBestCmap() or ()))
    except (OSError, TTLibError):
        return set()


def _font_for(letter: str) -> str:
    words = unicodedata.name(letter, "").split()
    if not words:
        return "the font in which the text was written"
    if words[0].startswith(_EAST_ASIAN) or "\u3000" <= letter <= "\u33ff":
        return "Noto Sans CJK"
    if unicodedata.category(letter)[0] not in "LM":
        is_emoji = ord(letter) >= _FIRST_EMOJI or unicodedata.east_asian_width(letter) == "W"
        return "Noto Emoji" if is_emoji else "Noto Sans Symbols"
    if words[0] in {"LATIN", "GREEK", "CYRILLIC", "COMBINING", "MODIFIER"}:
        return "Noto Sans"
    return "Noto Sans " + " ".join(words[: 2 if words[0] in _TWO_WORD_SCRIPTS else 1]).title()
