"""Numbers as people type them into a page."""

import re
import unicodedata

from analysis.documents import invalid, quoted

_DECIMAL = re.compile(r"[+-]?([0-9]{1,15}([.,][0-9]*)?|[.,][0-9]+)([eE](-[0-9]{1,3}|\+?[0-9]{1,2}))?")


def typed_number(text: str) -> float | str:
    """The number, written with a decimal point or comma. Other text comes back as it is, for a service to judge."""
    plain = _plain(text)
    return float(plain.replace(",", ".")) if _DECIMAL.fullmatch(plain) else text


def typed_figure(text: str) -> float | str:
    """For a figure that may run into thousands, where "8,760" hours must not be stored as under nine."""
    if re.fullmatch(r"\+?[1-9][0-9]{0,2},[0-9]{3}", plain := _plain(text)):
        readings = f"{plain.replace(',', '')} or {plain.replace(',', '.')}"
        raise invalid(f"{quoted(text)} could mean {readings}: write the one that you mean.")
    return typed_number(text)


def _plain(text: str) -> str:
    # Input methods give full-width digits. Folding them alone keeps "1²" from becoming 12.
    return re.sub("[＋-９]", lambda found: unicodedata.normalize("NFKC", found[0]), text.strip())


def number_text(value: float | None) -> str:
    """Text that `typed_number` reads as exactly this value."""
    return "" if value is None else repr(value + 0.0).removesuffix(".0")
