"""From bytes to text."""

import codecs
import re

from charset_normalizer import from_bytes

from analysis.documents import invalid, quoted
from worksheets.importing.reading.vocabulary import tokens, vocabulary

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In order of preference.
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1254", "gb18030", "cp932", "cp949", "cp950")
_RARER_CODE_PAGES = ("iso8859-2", "koi8-r", "cp866", "cp850", "mac-roman", "euc-jp", "cp1253", "cp1255", "cp1256")
# The range of the second byte, then those of the first, of punctuation and the commonest characters.
# Korean leads: all its syllables are also common Chinese characters, but far from all of those are syllables.
_EVERYDAY_LEADS = {
    "cp949": ((0xA1, 0xFE), (0xA1, 0xA3), (0xB0, 0xC8)),
    "gb18030": ((0xA1, 0xFE), (0xA1, 0xA3), (0xB0, 0xD7)),
    "cp932": ((0x40, 0xFC), (0x81, 0x83), (0x88, 0x98)),
    "euc-jp": ((0xA1, 0xFE), (0xA1, 0xA5), (0xB0, 0xCF)),
    "cp950": ((0x40, 0xFE), (0xA1, 0xC6)),
}
_SAMPLE_BYTES = 65_536
_HEADER_BYTES = 2000
_NOT_WESTERN = re.compile(r"[À-ÿ]{4}|[a-z][¡-¬¯³¹¼-¿ƒ†‡ˆ‰Ÿ][a-z]|[^\0-\x7f]{5}|\ufffd")


def decode(content: bytes, chosen: str | None) -> tuple[str, str]:
    """The text and the name of its encoding."""
    encoding = chosen or _marked(content) or _guessed(content)
    try:
        return content.decode(encoding).lstrip("\ufeff"), codecs.lookup(encoding).name
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        message = f"Line {line} is not valid {encoding}. Save the file as UTF-8, or choose its `encoding`."
        raise invalid(message) from None
    except (LookupError, ValueError):
        raise invalid(f"{quoted(chosen)} is not known: give one such as utf-8 or cp1252.", "encoding") from None


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > max(len(content[:2000]) / 25, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guessed(content: bytes) -> str:
    text = content.decode(errors="replace")
    damaged = text.count("\ufffd") - content.count("\ufffd".encode())
    intact = len(text) - len(text.encode("ascii", "ignore")) - damaged
    # A file that is mostly UTF-8 is damaged UTF-8: any code page would garble all of it.
    if not damaged or intact > 2 * damaged:
        return "utf-8"
    sample = b"\n".join(line for line in content[: 64 * _SAMPLE_BYTES].split(b"\n") if not line.isascii())
    sample = sample[:_SAMPLE_BYTES]
    pages = [*_CODE_PAGES, *_RARER_CODE_PAGES]
    known = {page: _known_words(sample.decode(page, "replace")) for page in pages}
    best = [page for page in pages if known[page] == max(known.values())]
    if known[best[0]]:
        return max(best, key=lambda page: _known_without_accents(sample[:_HEADER_BYTES].decode(page, "replace")))
    sample = sample.rpartition(b"\n")[0] if len(sample) == _SAMPLE_BYTES else sample
    shares = {page: _everyday_share(sample, page) for page in _EVERYDAY_LEADS}
    eastern = max(shares, key=lambda page: shares[page])
    is_western = not _NOT_WESTERN.search(sample.decode("cp1252", "replace"))
    # A lone "°C" is a common character in Big5 too, but three such in a row are no accident.
    if shares[eastern] > 0.85 and (not is_western or re.search(r"[^\0-\x7f]{3}", sample.decode(eastern))):
        return eastern
    if is_western:
        return best[0]
    match = from_bytes(sample, cp_isolation=pages).best()
    return match.encoding if match else "cp1252"


def _everyday_share(sample: bytes, page: str) -> float:
    """These code pages decode each other's bytes without error, but then into rarely used characters."""
    try:
        codes = [letter.encode(page) for letter in sample.decode(page) if not letter.isascii()]
    except UnicodeError:
        return 0
    trail, *spans = _EVERYDAY_LEADS[page]
    everyday = [
        len(code) == 2 and trail[0] <= code[1] <= trail[1] and any(low <= code[0] <= high for low, high in spans)
        for code in codes
    ]
    return sum(everyday) / max(len(codes), 2)


def _known_without_accents(text: str) -> int:
    """Tells apart code pages that share most letters: "ETKİSİ" is a known word, and "ETKÝSÝ" is not."""
    return len(vocabulary().words.intersection(word for word in tokens(text) if len(word) > 3))


def _known_words(text: str) -> int:
    """How many accented or non-Latin words of FMEA forms a decoding brings out."""
    lowered = text[:-1].lower()
    return 0 if "\ufffd" in lowered else sum(word in lowered for word in vocabulary().non_ascii)
