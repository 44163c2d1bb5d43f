"""Numbers as people type them into a page."""

import re
import unicodedata

_DECIMAL = re.compile(r"[+-]?([0-9]{1,15}([.,][0-9]*)?|[.,][0-9]+)([eE]-[0-9]{1,3})?")


def typed_number(text: str) -> float | str:
    """The number, written with a decimal point or comma. Other text comes back as it is, for a service to judge."""
    # Input methods give full-width digits. Folding them alone keeps "1²" from becoming 12.
    plain = re.sub("[＋-９]", lambda found: unicodedata.normalize("NFKC", found[0]), text.strip())
    return float(plain.replace(",", ".")) if _DECIMAL.fullmatch(plain) else text


def number_text(value: float | None) -> str:
    """Text that `typed_number` reads as exactly this value."""
    return "" if value is None else repr(value + 0.0).removesuffix(".0")
