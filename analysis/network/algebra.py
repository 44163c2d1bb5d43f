"""The hand methods of Alhasan, for small networks: the connection matrix, node removal and the polynomial."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from analysis.network.frontier import TooLarge
from analysis.network.model import Network
from analysis.network.result import Matrix, Polynomial, Removal, Term

MAX_MATRIX_NODES = 100
MAX_REMOVAL_NODES = 10
MAX_PRODUCTS = 100
MAX_TERMS = 1_000

Product = frozenset[int]  # Of parts. The empty one is 1.
Cells = dict[str, dict[str, list[Product]]]


def connection_matrix(network: Network) -> Matrix:
    _require_nodes(network, MAX_MATRIX_NODES)
    return _named(_cells(network), network)


def node_removal(network: Network) -> list[Removal]:
    """Takes out each inner node k by aᵢⱼ + aᵢₖ·k·aₖⱼ, which leaves the minimal paths between source and sink."""
    _require_nodes(network, MAX_REMOVAL_NODES)
    cells, steps = _cells(network), []
    failing = {part.name: at for at, part in enumerate(network.parts) if at >= len(network.edges)}
    for removed in network.node_names[1:-1]:
        own, onward = {failing[removed]} if removed in failing else set(), cells.pop(removed)
        for row in cells.values():
            inward = row.pop(removed)
            for end in row:
                if max(len(inward), len(onward[end])) > MAX_PRODUCTS:
                    raise TooLarge(f"an entry of the matrix has more than {MAX_PRODUCTS} products")
                row[end] = _absorbed([*row[end], *(first | own | then for first in inward for then in onward[end])])
        steps.append(Removal(removed=removed, **_named(cells, network)))
    return steps


def polynomial(network: Network, paths: Iterable[Iterable[int]]) -> Polynomial:
    """Inclusion and exclusion, a path at a time: R + P − R·P, with x² = x."""
    terms: Counter[Product] = Counter()
    for path in map(frozenset, paths):
        for product, coefficient in list(terms.items()):
            terms[product | path] -= coefficient
        terms[path] += 1
        terms = Counter({product: coefficient for product, coefficient in terms.items() if coefficient})
        if len(terms) > MAX_TERMS:
            raise TooLarge(f"it has more than {MAX_TERMS:,} terms")
    names = [part.name for part in network.parts]
    unknown = {at for at, part in enumerate(network.parts) if part.indeterminate}
    with_i: Counter[Product] = Counter()
    for product, coefficient in terms.items():
        if product & unknown:
            with_i[product - unknown] += coefficient
    plain = {product: coefficient for product, coefficient in terms.items() if not product & unknown}
    return Polynomial(terms=_terms(terms, names), a=_terms(plain, names), b=_terms(with_i, names))


def _require_nodes(network: Network, most: int) -> None:
    if (count := len(network.node_names)) > most:
        raise TooLarge(f"the network has {count:,} nodes, and the limit is {most}")


def _cells(network: Network) -> Cells:
    nodes = network.node_names
    cells: Cells = {start: {end: [frozenset()] if start == end else [] for end in nodes} for start in nodes}
    for at, edge in enumerate(network.edges):
        if edge.start != edge.end:
            for start, end in [(edge.start, edge.end), (edge.end, edge.start)][: 1 + edge.two_way]:
                cells[start][end].append(frozenset([at]))
    return cells


def _absorbed(products: Iterable[Product]) -> list[Product]:
    """x + xy = x."""
    kept: list[Product] = []
    for product in sorted(set(products), key=_shortest_first):
        if not any(map(product.issuperset, kept)):
            kept.append(product)
            if len(kept) > MAX_PRODUCTS:
                raise TooLarge(f"an entry of the matrix has more than {MAX_PRODUCTS} products")
    return kept


def _shortest_first(product: Product) -> tuple[int, list[int]]:
    return len(product), sorted(product)


def _named(cells: Cells, network: Network) -> Matrix:
    names = [part.name for part in network.parts]
    entries = [
        [[[names[at] for at in sorted(each)] for each in cell] for cell in row.values()] for row in cells.values()
    ]
    return Matrix(nodes=list(cells), entries=entries)


def _terms(terms: Mapping[Product, int], names: Sequence[str]) -> list[Term]:
    return [
        Term(coefficient=terms[product], factors=[names[at] for at in sorted(product)])
        for product in sorted(terms, key=_shortest_first)
        if terms[product]
    ]
