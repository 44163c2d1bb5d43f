"""Where the product's own files are: beside the packages in a checkout, inside this package in a wheel."""

from pathlib import Path

PACKAGE_DIR = Path(__file__).resolve().parent
IS_CHECKOUT = not (PACKAGE_DIR / "static").is_dir()
ROOT = PACKAGE_DIR.parent if IS_CHECKOUT else PACKAGE_DIR

TEMPLATES_DIR = ROOT / "templates"
STATIC_DIR = ROOT / "static"
DOCS_DIR = ROOT / "docs"
VENDOR_DIR = STATIC_DIR / "vendor"
FONTS_DIR = VENDOR_DIR / "fonts"
SETUP_LOCK = ROOT / ".setup.lock"
