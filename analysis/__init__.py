"""The mathematics of FMEA Workbench. Nothing here imports Django."""

__version__ = "0.1.0"
