"""Answer each line of JSON edges with the CPU seconds that a FlexRiGraph's method takes."""

import json
import sys
import time

import sage.all
from flexrilog import FlexRiGraph, GraphGenerator

method = sys.argv[1]
getattr(
    FlexRiGraph(sage.all.Graph(GraphGenerator.Q5Graph().edges())), method
)()  # starts GAP, Maxima
print("ready", flush=True)
for line in sys.stdin:
    graph = FlexRiGraph(sage.all.Graph([tuple(edge) for edge in json.loads(line)]))
    start = time.process_time()
    getattr(graph, method)()
    print(time.process_time() - start, flush=True)
