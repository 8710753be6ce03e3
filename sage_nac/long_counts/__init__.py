"""One exact count that is stored piece by piece, so that it can be resumed."""
