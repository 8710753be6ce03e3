"""Colorings and formulas for other programs: saved colorings, FlexRiLoG, and the SAT formula."""
