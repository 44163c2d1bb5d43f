"""Choices typed as `NAME=VALUE`, on the command line or in a form."""

from collections.abc import Iterable

from analysis.documents import invalid, quoted


def column_meanings(pairs: Iterable[str]) -> dict[str, str]:
    split = _split(pairs, "columns", "F=severity")
    return {letter: meaning.lower().replace(" ", "_") for letter, meaning in split.items()}


def rating_words(pairs: Iterable[str]) -> dict[str, float]:
    ratings = {}
    for word, number in _split(pairs, "rating_words", "high=8").items():
        try:
            ratings[word] = float(number)
        except ValueError:
            raise invalid(
                f"{quoted(number)} is not a number, so cannot stand for {quoted(word)}.", "rating_words"
            ) from None
    return ratings


def _split(pairs: Iterable[str], choice: str, example: str) -> dict[str, str]:
    found = {}
    for pair in filter(str.strip, pairs):
        name, separator, value = pair.rpartition("=")
        if not separator:
            raise invalid(f"{quoted(pair)} has no = sign: write it like {example}.", choice)
        found[name.strip()] = value.strip()
    return found
