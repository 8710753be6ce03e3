"""Whether a graph is *movable*: whether it has a motion in which no two vertices coincide.

Start at ``verdict.py``. A "yes" keeps a *witness*, from which its motion is built, and a "no" keeps
an *argument*, from which its proof is written. The *closure* of a graph has an edge between any two
vertices whose distance the NAC-colorings show to be constant, and a graph is *closed* if it is its
own closure. A closed graph consists of cliques that share no edge, its *bodies*. Its *skeleton* is
what remains when the vertices of degree two, and those in only one body, are removed one by one.
The hardest skeletons go to ``classifier/``, which imports nothing from the modules here.
"""
