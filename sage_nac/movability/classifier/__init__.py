"""The motion classifier: necessary conditions on motions with all vertices apart.

The method is that of Grasegger, Legerský and Schicho, *On the classification of motions of
paradoxically movable graphs* (arXiv:2003.11416). Start at ``interface.py``.

In a motion each 4-cycle has a *motion type*, such as parallelogram or deltoid, and an *assignment*
gives a type to each. A coloring is *active* if the motion gives rise to it. The types ask for equal
lengths, and for *ramification equations* whose non-negative solutions tell what may be active.
"""
