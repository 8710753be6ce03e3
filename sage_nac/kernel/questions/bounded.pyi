from collections.abc import Sequence

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.search.general import GeneralSearch

class BoundedSearch(GeneralSearch):
    bound: int
    def __init__(
        self, classes: EdgeClasses, costs: Sequence[tuple[int, int]], bound: int
    ) -> None: ...
