"""The colours of charts and reports by name, and the signs that repeat what a risk colour says."""

from typing import Literal

Colour = Literal[
    "text", "muted", "line", "blank", "accent", "purple", "teal",
    "risk-0", "risk-1", "risk-2", "risk-3", "risk-4",
    "fill-0", "fill-1", "fill-2", "fill-3", "fill-4",
]  # fmt: skip

_LIGHT_AND_DARK: dict[Colour, tuple[str, str]] = {
    "text": ("#1c2430", "#e4e8ee"),
    "muted": ("#5a6675", "#a3adba"),
    "line": ("#dde2e8", "#38414d"),
    "blank": ("#f3f5f8", "#262d37"),
    "accent": ("#1f5fa8", "#7db3f0"),
    "purple": ("#8a4fb0", "#c79be6"),
    "teal": ("#11807a", "#4cc9c0"),
    "risk-0": ("#3f9159", "#4fa86b"),
    "risk-1": ("#5b8db8", "#6c9fcb"),
    "risk-2": ("#d9a80f", "#e0b52e"),
    "risk-3": ("#e0731d", "#ea8637"),
    "risk-4": ("#c62f2f", "#e25555"),
    "fill-0": ("#e3f1e6", "#21452d"),
    "fill-1": ("#e6eef7", "#26405c"),
    "fill-2": ("#fdf3cf", "#574a14"),
    "fill-3": ("#fde0c5", "#683b15"),
    "fill-4": ("#f9d3d3", "#702525"),
}
LIGHT = {name: light for name, (light, _) in _LIGHT_AND_DARK.items()}
DARK_FOR_LIGHT = dict(_LIGHT_AND_DARK.values())

SERIES_COLOURS: tuple[Colour, ...] = ("accent", "purple", "teal")

# Each in the order of the strategies, from corrective to immediate.
RISK_COLOURS: tuple[Colour, ...] = ("risk-0", "risk-1", "risk-2", "risk-3", "risk-4")
RISK_FILLS: tuple[Colour, ...] = ("fill-0", "fill-1", "fill-2", "fill-3", "fill-4")
RISK_SIGNS = ("○", "◔", "◑", "◕", "●")
