"""How many cores there are to use. setup.py runs this file, so it imports none of the package."""

from __future__ import annotations

import os


def available_cores() -> int:
    """Return the number of cores that this process may use, within any CPU quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *_quotas("/proc/self/cgroup", "/sys/fs/cgroup")])


def read_system_file(path: str) -> str:
    """Return a file's text, which is empty on a system without that file."""
    try:
        with open(path, errors="surrogateescape") as file:
            return file.read()
    except OSError:
        return ""


def control_groups(controller: str, memberships: str, mount: str) -> list[tuple[str, int]]:
    """Return the folder and version of each of Linux's control groups around this process."""
    groups = []
    for line in read_system_file(memberships).splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if controllers and controller not in controllers.split(","):
            continue
        root, version = (f"{mount}/{controller}", 1) if controllers else (mount, 2)
        # Each group above counts too, and a container sees its own group as the root.
        steps = group.rstrip("/").split("/")
        groups += [(root + "/".join(steps[:depth]), version) for depth in range(1, len(steps) + 1)]
    return groups


def _quotas(memberships: str, mount: str) -> list[int]:
    """Return the quotas of the control groups, in cores, rounded up."""
    quotas = []
    for folder, version in control_groups("cpu", memberships, mount):
        files = ["cpu.max"] if version == 2 else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        words = " ".join(read_system_file(f"{folder}/{name}") for name in files).split()
        # No quota reads "max" or "-1".
        if len(words) == 2 and all(word.isdecimal() and int(word) for word in words):
            quotas.append(-(-int(words[0]) // int(words[1])))
    return quotas
