"""Henneberg's two steps, which build all minimally rigid graphs from an edge."""

from __future__ import annotations

from random import Random

from sage_nac.kernel.runtime import poll


def split_edge(edges: list[tuple[int, int]], new: int, random: Random) -> None:
    """Put the vertex ``new`` on a random edge, and join it to a third of 0..new-1."""
    split = random.randrange(len(edges))
    u, v = edges[split]
    third = next(w for w in random.sample(range(new), 3) if w not in (u, v))
    edges[split] = (u, new)
    edges += [(v, new), (third, new)]


def random_edges(n: int, random: Random) -> list[tuple[int, int]]:
    """Return a minimally rigid graph on 0..n-1, grown by random steps of both kinds."""
    edges = [(0, 1)]
    for new in range(2, n):
        if not new % 256:
            poll()
        if new == 2 or random.random() < 0.25:
            edges += [(v, new) for v in random.sample(range(new), 2)]
        else:
            split_edge(edges, new, random)
    return edges
