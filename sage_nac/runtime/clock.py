"""The one clock of time limits and progress displays, which tests replace by their own.

Call it as ``clock.now()``, so that a replacement takes effect.
"""

from time import monotonic

now = monotonic
