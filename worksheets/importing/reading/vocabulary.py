"""What the words of a label say, in any of the languages of `vocabulary.toml`."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files

from analysis.ranking.scale import FACTORS

TEXT_CONCEPTS = (
    "reference",
    "component",
    "function",
    "failure_mode",
    "failure",
    "effects",
    "cause",
    "prevention_controls",
    "detection_controls",
    "controls",
    "recommended_action",
)
COLUMN_CONCEPTS = frozenset((*TEXT_CONCEPTS, *FACTORS, "rpn", "other"))
RANGE = re.compile(
    r"(?<![\d.,-])([01])\s*(?:[-–—~～_…]|\.{2,3}|to|à|a|bis|tot|do|до|到|至)\s*(1000|\d{1,3})(?![\d-]|[.,]\d)",
    re.IGNORECASE,
)
MAX_LABEL_LENGTH = 300
_LONGEST_PHRASE = 8
_SHORTEST_MISSPELLING = 6
# These scripts put no spaces between words, so each character is a token.
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"
_TOKEN = re.compile(rf"[{_UNSPACED}]|\d+|[^\W\d_{_UNSPACED}]+")
_PLAIN_LETTERS = str.maketrans({"ł": "l", "ı": "i", "#": " no "})


@dataclass(frozen=True)
class Wording:
    """The concepts that a text names, and its words that name nothing."""

    concepts: frozenset[str] = frozenset()
    unknown: tuple[str, ...] = ()
    letters: tuple[str, ...] = ()
    expert: str = ""

    @property
    def is_label(self) -> bool:
        """Whether it is a column's label and nothing more."""
        return not self.unknown and bool(self.concepts & COLUMN_CONCEPTS or self.letters)


@dataclass(frozen=True)
class Vocabulary:
    phrases: dict[tuple[str, ...], set[str]]
    words: frozenset[str]
    stems: list[str]
    misspellings: dict[str, str]
    letter_sets: list[tuple[str, ...]]
    letters: frozenset[str]
    non_ascii: frozenset[str]
    unrated: frozenset[str]
    ditto: frozenset[str]
    months: frozenset[str]


def tokens(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    text = re.sub(r"(?<=\w{3})\((?:e?s|e?n|e)\)|(?<=[a-z])-\s*\n\s*(?=[a-z])", "", text)
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)
    bare = "".join(letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))
    return _TOKEN.findall(unicodedata.normalize("NFC", bare))


def _listed(entries: str) -> list[str]:
    return [entry.strip() for entry in entries.split(",")]


def _one_letter_short(word: str) -> list[str]:
    return [word[:at] + word[at + 1 :] for at in range(len(word))]


@cache
def vocabulary() -> Vocabulary:
    data = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))
    entries = [
        (entry, concept)
        for language in data["words"].values()
        for concept, listed in language.items()
        for entry in _listed(listed)
    ]
    phrases = defaultdict(set)
    for entry, concept in entries:
        phrases[tuple(tokens(entry))].add(concept)
    words = list(dict.fromkeys(word for phrase in phrases for word in phrase))
    long_words = [word for word in reversed(words) if len(word) >= _SHORTEST_MISSPELLING]
    letter_sets = [tuple(letters.split()) for letters in data["letters"]]
    return Vocabulary(
        phrases=dict(phrases),
        words=frozenset(words),
        stems=sorted((tokens(entry)[0] for entry, _ in entries if entry.startswith("*")), key=len, reverse=True),
        misspellings={short: word for word in long_words for short in (word, *_one_letter_short(word))},
        letter_sets=letter_sets,
        letters=frozenset(letter for letters in letter_sets for letter in letters),
        non_ascii=frozenset(
            word for entry, _ in entries for word in entry.lstrip("*").split() if len(word) > 1 and not word.isascii()
        ),
        unrated=frozenset(_listed(data["unrated"])),
        ditto=frozenset(_listed(data["ditto"])),
        months=frozenset(_listed(data["months"])),
    )


def _respelt(word: str) -> str:
    known = vocabulary()
    if word in known.words or len(word) < 4:
        return word
    if word.endswith("s") and word[:-1] in known.words:
        return word[:-1]
    if len(word) >= _SHORTEST_MISSPELLING:
        for short in (word, *_one_letter_short(word)):
            if known.misspellings.get(short, " ")[0] == word[0]:
                return known.misspellings[short]
    return next((stem for stem in known.stems if stem in word), word)


def _unstacked(words: list[str]) -> list[str]:
    """`S`, `e`, `v` written down a narrow column is one word."""
    joined = "".join(words)
    is_stacked = len(words) > 2 and len(joined) == len(words) and _respelt(joined) in vocabulary().words
    return [joined] if is_stacked else words


def _phrases(words: list[str]) -> Iterator[tuple[str, set[str]]]:
    """Each longest known phrase with its concepts, and each other word with none."""
    spelt, phrases, at = tuple(map(_respelt, words)), vocabulary().phrases, 0
    # A plural that is known from one phrase keeps its s, which others are listed without.
    singular = tuple(word.removesuffix("s") if len(word) > 4 else word for word in spelt)
    while at < len(words):
        ends = range(min(len(words), at + _LONGEST_PHRASE), at, -1)
        end = next((end for end in ends if spelt[at:end] in phrases or singular[at:end] in phrases), at + 1)
        yield "".join(words[at:end]), phrases.get(spelt[at:end]) or phrases.get(singular[at:end], set())
        at = end


@lru_cache(maxsize=8192)
def _wording(text: str) -> Wording:
    concepts: set[str] = set()
    unknown, letters, expert, previous = [], [], "", set[str]()
    for phrase, meanings in _phrases(_unstacked(tokens(RANGE.sub(" ", text)))):
        if "expert" in previous and (len(phrase) == 1 or phrase.isdigit()):
            expert = phrase
        elif phrase in vocabulary().letters:
            letters.append(phrase)
        elif meanings:
            concepts |= meanings
        else:
            unknown.append(phrase)
        previous = meanings
    return Wording(frozenset(concepts), tuple(unknown), tuple(letters), expert)


def wording(text: str) -> Wording:
    return _wording(text[:MAX_LABEL_LENGTH])
