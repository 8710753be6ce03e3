"""From colorings to motions: symmetry, movability, and interchange with FlexRiLoG."""
