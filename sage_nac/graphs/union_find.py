"""Classes of things: merging them, and listing them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

Item = TypeVar("Item", bound=Hashable)
Thing = TypeVar("Thing")


class UnionFind(Generic[Item]):
    """Classes of items, each named by one member, its *root*. An item never merged is alone."""

    def __init__(self) -> None:
        self._parent: dict[Item, Item] = {}

    def find(self, item: Item) -> Item:
        """Return the root of an item's class."""
        parent = self._parent
        if item not in parent:
            return item
        root = parent[item]
        if root not in parent:  # the usual case, after paths have been shortened
            return root
        while root in parent:
            root = parent[root]
        while item != root:
            parent[item], item = root, parent[item]
        return root

    def merge(self, item: Item, into: Item) -> bool:
        """Return whether the two were in different classes. The root of ``into`` stays a root."""
        item, into = self.find(item), self.find(into)
        if item != into:
            self._parent[item] = into
        return item != into

    def labels(self, items: Iterable[Item]) -> list[int]:
        """Return the number of each item's class. The classes are numbered as they appear."""
        numbers: dict[Item, int] = {}
        return [numbers.setdefault(self.find(item), len(numbers)) for item in items]


def grouped(things: Iterable[Thing], keys: Iterable[Hashable]) -> list[list[Thing]]:
    """Return the things with equal keys together, in the order in which the keys appear."""
    groups: dict[Hashable, list[Thing]] = {}
    for thing, key in zip(things, keys):
        groups.setdefault(key, []).append(thing)
    return list(groups.values())
