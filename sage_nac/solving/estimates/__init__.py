"""Estimates of a count, with their 95% interval.

An *estimator* of the kernel colors a graph step by step, and follows only a random sample of the
partial colorings. A *run* is one unbiased estimate that it makes, and the run's *size* is the
number of colorings that it follows at a time. *Pilot runs* find a good size. estimators.py chooses
the estimator, runs.py makes the runs, interval.py turns them into a mean with its limits, and
estimate.py has the result that users get.
"""
