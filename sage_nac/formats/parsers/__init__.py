"""The parsers: each takes the text of one format, and gives its graphs.

A parser never asks whether the file is in its format. Where a format has dialects, the chooser
names one. A parser yields what it has ``Found``: a batch, or a line's number with a graph6 string.
A graph that is not simple or not whole is a batch with a *fault*, which ``--skip-bad`` can skip.
If the file itself makes no sense, the parser raises ``Unreadable``. A *strict* parser also refuses
the loose forms of its format, which are read only if the user names it.

``text.py`` is the input, and ``assembly.py`` makes the batches. ``rows.py`` cuts lines into cells,
and ``expressions.py`` turns brackets into values, for the formats that are built on those.
"""
