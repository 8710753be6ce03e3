"""A user's own function in a census or a search: calling it, and recognizing it again."""
