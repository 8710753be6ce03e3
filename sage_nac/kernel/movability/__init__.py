"""The inner loops of the verdict on movability.

closure.pyx finds the pairs of vertices whose distance no motion changes. The other modules search
for an embedding of the graph in which every edge is parallel to one of some given directions.
"""
