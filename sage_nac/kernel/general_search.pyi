from sage_nac.kernel.classes import EdgeClasses
from sage_nac.kernel.search import Search

class GeneralSearch(Search):
    def __init__(self, classes: EdgeClasses) -> None: ...
