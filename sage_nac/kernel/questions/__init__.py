"""The inner loops of two questions.

bounded.pyx gives up a branch of the general search once it costs too much, which finds the lightest
coloring. refinement.pyx tells vertices apart by their neighbors, which finds automorphisms.
"""
