"""Pictures of numbered graphs: layout, then SVG, GIF, TikZ or Sage graphics."""
