"""The choice of an engine for one part of a graph, and what each kind of question asks of it.

An *engine* is a search, the layers or the tables. A *search* finds one coloring after another, and
a *walk* is a search that runs to its end. The *layers* are a walk that only counts. A *task* is a
question in the forms that the engines take. chooser.py has the one function that picks the engine
for a task, and race.py lets a search take turns with the tables. The tasks are in counts.py,
finding.py, lightest.py and sampling.py. Stable cuts and the SAT solver have a module each.
"""
