"""Laying a change over values that others may have changed since."""

from typing import Any

from worksheets.records import Values


def merge_values(
    base: Values, wanted: Values, current: Values, whole: tuple[str, ...] = ()
) -> tuple[dict[str, Any], list[tuple[str, ...]]]:
    """`current` with the change from `base` to `wanted`, and the place of each value that both have changed.

    Objects merge key by key, unless `whole` names them. At a clash, `current` is kept.
    """
    merged, clashes = dict(current), []
    for name in {**base, **wanted}:
        old, new, now = base.get(name), wanted.get(name), current.get(name)
        if name in whole:
            old, now = repr(old), repr(now)
        elif old == new or now == new:
            continue
        if isinstance(old, dict) and isinstance(new, dict) and isinstance(now, dict):
            merged[name], inner = merge_values(old, new, now)
            clashes += [(name, *place) for place in inner]
        elif now == old and name in wanted:
            merged[name] = new
        elif now == old:
            del merged[name]
        elif now != repr(new) or name not in whole:
            clashes.append((name,))
    return merged, clashes


def place_in_words(place: tuple[str, ...]) -> str:
    if place[0] == "custom" and len(place) > 1:
        return place[1]
    return " › ".join(place).replace("_", " ")
