"""Reading a text as the command line does, for the tests of this folder."""

import re

import networkx as nx

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.formats.chooser.reading import read_batches
from sage_nac.kernel.graphs import graph6


def graphs_in(path, data, file_format=None):
    """Return the graphs of the data as NetworkX graphs, with their labels."""
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    found = []
    for batch in read_batches(str(path), file_format):
        counts, faults = evaluate(batch, READ)
        for line, _ in counts:
            indexed = graph6.decode(line)
            labels = batch.labels or range(indexed.n)
            graph = nx.empty_graph(labels)
            graph.add_edges_from((labels[u], labels[v]) for u, v in indexed.index_edges())
            found.append(graph)
        if faults:
            raise faults[0]
    return found


def advised(error):
    """Return each format that an error advises, with what it is said to read."""
    return dict(re.findall(r"--format (\S+) reads ([^;]+)", error.cause))


def same(ours, theirs):
    """Return whether two lists hold the same graphs, but for labels and isolated vertices."""
    cores = [[nx.Graph(list(graph.edges())) for graph in side] for side in (ours, theirs)]
    return len(ours) == len(theirs) and all(map(nx.is_isomorphic, *cores))
