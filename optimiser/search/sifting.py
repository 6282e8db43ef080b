"""Which of a beam's details get every check: the sieves raise a bound on each, and the leading go first.

A list of candidates has a row of their cases, their outer and inner numbers, their least excess, and each least score.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from optimiser.arrays import NO_RESISTANCE, Array, Index, where_true
from optimiser.evaluator.entry import CHUNK, pieces
from optimiser.evaluator.sieves import has_load_free_studs
from optimiser.search import bounds, ranking, waves
from optimiser.search.space import Branch
from optimiser.search.twins import distinct

_WORTH_SIFTING = CHUNK // 4  # candidates
_WORTH_BOUNDING = 8 * CHUNK  # so many are reached only where little passes
_MOST_HELD = 2**19
_LEADING = 3  # outlines of a case


class Listed(NamedTuple):
    """Candidates, or with no `inner` numbers, every one of some outlines."""

    cases: Index
    outer: Index
    inner: Index | None = None


def lists(branch: Branch, best: ranking.Best) -> Iterator[Listed]:
    """Each is chosen once the last has been offered. Only each case's leading candidates follow a wave at once.

    The others wait, and most are beaten.
    """
    waiting = np.empty((4 + len(best.bounded), 0))

    def take(count: int) -> Iterator[Listed]:
        nonlocal waiting
        leading = _leading(branch, waiting, count)
        yield Listed(*waiting[:3].compress(leading, 1).astype(np.intp))
        cases = branch.rows[waiting[0].astype(np.intp)]
        waiting = waiting.compress(~leading & best.within_reach(cases, waiting[3], waiting[4:]), 1)

    def take_all_but(most: int) -> Iterator[Listed]:
        count = _LEADING
        while waiting.shape[1] > most:
            yield from take(count := 4 * count)

    for wave in waves.waves(branch, best, growth=6):
        if len(wave.cases) * branch.inner_count < waves.FEW and not waiting.size:
            yield Listed(wave.cases, wave.outer)
            continue
        for piece in pieces(len(wave.cases), branch.inner_count, _MOST_HELD):
            yield from take_all_but(_MOST_HELD // 2)
            found = _sifted(branch, wave.cases[piece], wave.outer[piece], wave.least[:, piece], best)
            waiting = np.hstack([waiting, found])
        yield from take(_LEADING)
    yield from take_all_but(0)


def outlines(branch: Branch, wave: waves.Wave, best: ranking.Best) -> tuple[Index, Index]:
    """Of a large wave of pinned beams, the cases and outer numbers of those with any details within reach."""
    cases, outer, least = wave
    if len(cases) * branch.inner_count < 4 * _WORTH_SIFTING or not has_load_free_studs(branch.fixed):
        return cases, outer
    if ((most := best.most_excess(branch.rows[cases], least[1:])) >= NO_RESISTANCE).all():
        return cases, outer
    kept = np.empty(len(cases), dtype=bool)
    for own in pieces(len(cases), branch.inner_count, _MOST_HELD):
        kept[own] = bounds.of_details(branch, cases[own], outer[own], best.refined).min(axis=0) <= most[own]
    return cases[kept], outer[kept]


def _least(groups: Index, values: Array) -> Array:
    """Of the group of each."""
    least = np.full(groups.max() + 1, np.inf)
    np.minimum.at(least, groups, values)
    return least[groups]


def _leading(branch: Branch, listed: Array, count: int) -> Array:
    """Those of each case's first few outlines, and the first time only those with the least excess.

    If the list is short, all of it.
    """
    cases, outer = listed[:2].astype(np.intp)
    if len(cases) < waves.FEW:
        return cases >= 0
    leading = listed[3] == _least(cases, listed[3]) if count == _LEADING else cases >= 0
    if branch.outer_count > count:
        rows = np.flatnonzero(leading)
        first, back = distinct(cases[rows] * branch.outer_count + outer[rows])
        owners, rank = cases[rows[first]], np.empty_like(first)
        order = np.lexsort((listed[4, rows[first]], _least(back, listed[3, rows])[first], owners))
        rank[order] = np.arange(len(first)) - np.searchsorted(owners, owners)
        leading[rows] = rank[back] < count
    return leading


def _sifted(branch: Branch, cases: Index, outer: Index, least: Array, best: ranking.Best) -> Array:
    """The list of these outlines' candidates that stay within reach.

    Until a case has a design to beat, the second sieve takes only its leading ones, as the rest will mostly be beaten.
    A lone outline mostly fails, so there it takes all that have a resistance.
    """
    most = best.most_excess(rows := branch.rows[cases], least[1:])
    thorough = len(cases) * branch.inner_count >= _WORTH_BOUNDING
    excess = np.maximum(bounds.of_details(branch, cases, outer, best.refined, thorough), least[0])
    leading = np.maximum(_least(cases, excess.min(axis=0)), (NO_RESISTANCE - 1) * (branch.outer_count == 1))
    wanted = excess <= np.where(np.isinf(best.keys[0, rows]), np.minimum(leading, most), most)
    if np.count_nonzero(wanted) >= _WORTH_SIFTING:
        excess = ranking.joined(excess, bounds.of_candidates(branch, cases, outer, wanted, best.refined), best.refined)
    inner, i = where_true(excess <= most)
    return np.vstack([cases[i], outer[i], inner, excess[inner, i], least[1:, i]])
