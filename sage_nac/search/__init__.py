"""Listing and deciding: the paper's searches, and the choice of an algorithm."""
