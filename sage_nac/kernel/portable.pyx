"""The vectorized kernel for any processor."""

include "vector.pxi"
