"""Reading graphs from files. ``chooser.reading.read_batches`` is the way in.

A file first becomes *chunks* of clean UTF-8, and those become *passages*, which are runs of whole
lines (``streams.py``). Whatever its format, it ends as *batches*, which hold graphs as lines of
graph6 or sparse6 (``batch.py``). Between the two, ``chooser/`` decides what the file is, and calls
one of the ``parsers/`` below it.
"""
