from sage_nac.kernel.search.base import Search

class HeadedSearch(Search):
    def __init__(self, rest: Search, head: int, repeats: bool) -> None: ...
