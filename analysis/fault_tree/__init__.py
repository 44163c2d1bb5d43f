"""Fault trees: exact probabilities, minimal sets, Petri nets and vague lambda-tau."""
