"""The graphs of a file, batch by batch, for the command line and for censuses.

A *batch* is a run of lines in graph6 or sparse6, into which ``formats`` turns any file.
evaluation.py checks the lines and answers one question about each graph. The kernel does that for
small graphs without a Python object for each. graphs.py makes snapshots and Sage graphs of them.
"""
