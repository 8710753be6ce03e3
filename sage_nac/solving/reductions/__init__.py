"""What makes a question smaller, or turns it into another, without any search.

A *block* is a 2-connected component. An *ear* is a vertex of degree two in a triangle, and a *core*
is a block without its ears. blocks.py reduces a graph to its cores. cuts.py solves by linear
algebra where the valid colorings are the cuts, and clauses.py turns a graph into a SAT formula.
"""
