"""Seeds: the user's own, or one that follows ``set_random_seed``."""

from __future__ import annotations

import random
import sys
from typing import Any

from sage_nac.runtime.arguments import integer


def seed_or_random(seed: Any) -> int:
    """Return the seed, or draw one from Sage's generator if Sage is loaded, else from Python's."""
    if seed is not None:
        return integer("seed", seed)
    source = sys.modules.get("sage.misc.prandom", random)
    return int(source.getrandbits(48))
