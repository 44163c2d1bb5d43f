"""Vectorised fuzzy and neutrosophic inference."""
