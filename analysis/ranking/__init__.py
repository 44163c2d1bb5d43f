"""Ranking failure modes by traditional, cloud-weight and neutrosophic RPN."""
