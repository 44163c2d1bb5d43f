"""Network documents for tests and benchmarks."""


def edge(name, start, end, reliability=0.9, **more):
    figure = {"indeterminate": True} if reliability is None else {"reliability": reliability}
    return {"name": name, "from": str(start), "to": str(end)} | ({} if "failure_rate" in more else figure) | more


def network(edges, source="s", sink="t", **more):
    return {"kind": "network", "source": str(source), "sink": str(sink), "edges": edges} | more


def from_pairs(pairs, source, sink, two_way=True):
    return network([edge(f"e{at}", *pair, two_way=two_way) for at, pair in enumerate(pairs)], source, sink)


def grid(rows, columns):
    """From one corner to the opposite one."""
    across = [(at, at + 1) for at in range(rows * columns) if (at + 1) % columns]
    down = [(at, at + columns) for at in range((rows - 1) * columns)]
    return from_pairs(across + down, 0, rows * columns - 1)
