"""Monte Carlo simulation of condition-based maintenance, from rules that an expert gives in words."""
