import threading

import numpy as np
import pytest

import xlbond
from tests.bonds import XLERATOR
from xlbond.evaluation import arrays
from xlbond.evaluation.threads import for_each

YIELDS = np.linspace(-0.5, 0.5, 3 * arrays.TILE_SIZE + 1)


def prices():
    return xlbond.price(*XLERATOR._replace(yld=YIELDS, basis=np.arange(len(YIELDS)) % 20))


def test_threads_change_no_result_and_are_done_without_where_none_can_start(monkeypatch):
    tried = []

    def refuse(thread):
        tried.append(thread)
        raise RuntimeError("can't start new thread")

    monkeypatch.setenv("XLBOND_THREADS", "3")
    shared = prices()
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert np.array_equal(prices(), shared)
    assert len(tried) == 1
    monkeypatch.setenv("XLBOND_THREADS", "1")
    assert np.array_equal(prices(), shared)
    assert len(tried) == 1


def test_the_earliest_piece_to_fail_is_reported_though_a_later_one_fails_sooner():
    later_has_failed = threading.Event()

    def work(piece):
        if piece == 0:
            assert later_has_failed.wait(60)
        later_has_failed.set()
        raise KeyError(piece)

    with pytest.raises(KeyError, match="0"):
        for_each(work, range(5), 2)


@pytest.mark.parametrize("setting", ["0", "two", "1000"])
def test_a_bad_thread_count_is_refused(monkeypatch, setting):
    monkeypatch.setenv("XLBOND_THREADS", setting)
    with pytest.raises(xlbond.BondError, match=f"XLBOND_THREADS '{setting}' must be a whole"):
        prices()
