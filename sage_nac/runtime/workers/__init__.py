"""Running tasks on threads, in child processes or on a Dask cluster. Start at choosing.py."""
