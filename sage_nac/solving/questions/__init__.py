"""The questions that users ask: whether there is a coloring, how many there are, and so on.

A question has a graph and conditions, and a plain count is one without conditions. fitting.py
divides it into *parts*. A part is a core, or several cores that conditions tie together. parts.py
answers for one part, by a formula if its shape has one and else through ``engines/``. The other
modules have a public call each, except status.py with the lines of status, and piece_plans.py,
which divides a count among processes.
"""
