"""A user's own function in a census or a search: calling it, and recognizing it again.

Start at calling.py. The function's *values* are turned into Python's own types (values.py). Its
*fingerprint* (fingerprint.py) is a set of digests of its code and of the data that it uses. That
leaves out its *working state* (working_state.py), such as a counter, which bytecode.py finds. The
*former* modules repeat what earlier releases did, for the folders that those began.
"""
