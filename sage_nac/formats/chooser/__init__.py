"""The chooser: it decides which parser gets a file, and with which settings.

It looks at a *sample*, the start of the file (``sample.py``). A *signature* is text that only one
format has (``signatures.py``). A *shape* is a look of the first lines that suggests a format, and
*evidence* is what must hold as well before we trust that guess. A *reader* is a function here
that calls a parser and weighs the evidence. Where that is lacking, it asks the user to name a
format. Each family of formats has a module with its shapes and readers, and ``detection.py`` has
the order in which they are tried. ``reading.py`` passes graph6 on without loading any of this.
"""
