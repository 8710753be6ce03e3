"""The compiled kernel. It knows integers and bitsets only, and never imports Sage."""
