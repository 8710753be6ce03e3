import time

import sage_nac
from sage_nac import families

G = graphs.CompleteBipartiteGraph(3, 3)
print(f"K33 has {len(G.NAC_colorings_fast())} NAC-colorings up to swapping colors. The first:")
print(G.NAC_colorings_fast()[0])

print("\nListing the colorings of all minimally rigid graphs, as in the paper's Table 1:")
print(f"{'vertices':>8} {'graphs':>8} {'colorings':>10} {'seconds':>8}")
for n in range(6, 11):
    family = list(families.minimally_rigid_graphs(n))
    start = time.process_time()
    colorings = sum(len(graph.NAC_colorings()) for graph in family)
    print(f"{int(n):8} {len(family):8} {int(colorings):10} {time.process_time() - start:8.3f}")

count = graphs.Grid2dGraph(4, 250).count_NAC_colorings()
print(f"\nA 4 x 250 grid has {(count + 1).factor()} - 1, counted without listing them.")
print("Is the 3-prism movable?", families.ThreePrismGraph().is_movable())
