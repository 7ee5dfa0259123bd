"""Time pieces of work against each other, and print the ratio."""

from statistics import median
from time import perf_counter


def side_by_side(*works, rounds=7):
    """The median seconds of each. They take turns, so a busy moment slows them alike."""
    times = [[] for _ in works]
    for _ in range(rounds):
        for work, seconds in zip(works, times, strict=True):
            start = perf_counter()
            work()
            seconds.append(perf_counter() - start)
    return [median(seconds) for seconds in times]


def duration(seconds):
    for unit, size in (("s", 1), ("ms", 1e-3), ("us", 1e-6)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def report(work, ours, peer="", figure=""):
    print(f"{work:<50}{ours:>10}{peer:>10}  {figure}".rstrip(), flush=True)


def report_faster(work, ours, peer):
    report(work, duration(ours), duration(peer), f"{peer / ours:,.1f}x faster")


def report_slower(work, ours, peer):
    report(work, duration(ours), duration(peer), f"{ours / peer:,.2f}x the time")
