#!/usr/bin/env python
"""The `fmea` command of a checkout, for a Python that already has requirements.txt installed."""

import sys

if __name__ == "__main__":
    try:
        from fmea_site.cli import main
    except ModuleNotFoundError as error:
        sys.exit(f"{error.name} is not installed: use `python3 run.py`, or `pip install -r requirements.txt` first.")
    sys.exit(main())
