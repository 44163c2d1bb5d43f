"""The memory that oxidd may take."""

import os

os.environ.setdefault("OXIDD_STACK_SIZE", str(255 * 2**20))  # Each manager would reserve 1 GiB.


class TooManyNodes(Exception):
    pass


def cache_size(nodes: int) -> int:
    """Generous: with too small a cache an operation repeats its work exponentially, which no budget of nodes stops."""
    return min(max(nodes, 2**12), 2**23)
