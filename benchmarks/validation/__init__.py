"""Published values beside those that the product computes."""
