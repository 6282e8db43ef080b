"""Which of a beam's details get every check: the sieves raise a bound on each, and the leading go first.

A list of candidates has a row each for their cases, their outer and inner numbers, whether they are held back from the
second sieve, their least excess, and each least score.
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
_HELD_BACK, _EXCESS, _SCORES = 3, 4, 5  # rows of a list


class Listed(NamedTuple):
    """Candidates, or with no `inner` numbers, every one of some outlines."""

    cases: Index
    outer: Index
    inner: Index | None = None


def lists(branch: Branch, best: ranking.Best) -> Iterator[Listed]:
    """Each is chosen once the last has been offered. Only each case's leading candidates follow a wave at once.

    The others wait, and most are beaten.
    """
    waiting = np.empty((_SCORES + len(best.bounded), 0))

    def take(count: int) -> Iterator[Listed]:
        nonlocal waiting
        leading = _leading(branch, waiting, count)
        yield Listed(*waiting[:3].compress(leading, 1).astype(np.intp))
        waiting = waiting.compress(~leading & _within_reach(branch, waiting, best), 1)

    def take_all_but(most: int, count: int = _LEADING) -> Iterator[Listed]:
        nonlocal waiting
        while waiting.shape[1] > most:
            yield from take(count)
            waiting, count = _caught_up(branch, waiting, best), 4 * count

    for wave in waves.waves(branch, best, growth=6):
        if len(wave.cases) * branch.inner_count < waves.FEW and not waiting.size:
            yield Listed(wave.cases, wave.outer)
            continue
        for piece in pieces(len(wave.cases), branch.inner_count, _MOST_HELD):
            yield from take_all_but(_MOST_HELD // 2)
            found = _sifted(branch, wave.cases[piece], wave.outer[piece], wave.least[:, piece], best)
            waiting = np.hstack([waiting, found])
        yield from take(_LEADING)
    waiting = _caught_up(branch, waiting, best)
    yield from take_all_but(0, 4 * _LEADING)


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


def _within_reach(branch: Branch, listed: Array, best: ranking.Best) -> Array:
    return best.within_reach(branch.rows[listed[0].astype(np.intp)], listed[_EXCESS], listed[_SCORES:])


def _least(groups: Index, values: Array) -> Array:
    """Of the group of each."""
    least = np.full(groups.max() + 1, np.inf)
    np.minimum.at(least, groups, values)
    return least[groups]


def _leading(branch: Branch, listed: Array, count: int) -> Array:
    """Those of each case's first few outlines, and the first time only those with the least excess.

    None of them is held back. But if the list is short, it is taken whole.
    """
    cases, outer = listed[:2].astype(np.intp)
    if len(cases) < waves.FEW:
        return cases >= 0
    leading = listed[_HELD_BACK] == 0
    if count == _LEADING:
        leading &= listed[_EXCESS] == _least(cases, np.where(leading, listed[_EXCESS], np.inf))
    if branch.outer_count > count and leading.any():
        rows = np.flatnonzero(leading)
        first, back = distinct(cases[rows] * branch.outer_count + outer[rows])
        owners, rank = cases[rows[first]], np.empty_like(first)
        order = np.lexsort((listed[_SCORES, rows[first]], _least(back, listed[_EXCESS, rows])[first], owners))
        rank[order] = np.arange(len(first)) - np.searchsorted(owners, owners)
        leading[rows] = rank[back] < count
    return leading


def _sifted(branch: Branch, cases: Index, outer: Index, least: Array, best: ranking.Best) -> Array:
    """The list of these outlines' candidates that stay within reach.

    Until a case has a design to beat, the second sieve takes only its leading ones, and the rest are held back.
    A lone outline mostly fails, so there it takes all that have a resistance.
    """
    most, lone = best.most_excess(rows := branch.rows[cases], least[1:]), branch.outer_count == 1
    thorough = len(cases) * branch.inner_count >= _WORTH_BOUNDING and not lone
    excess = np.maximum(bounds.of_details(branch, cases, outer, best.refined, thorough), least[0])
    leading = np.maximum(_least(cases, excess.min(axis=0)), (NO_RESISTANCE - 1) * lone)
    wanted = excess <= np.where(np.isinf(best.keys[0, rows]), np.minimum(leading, most), most)
    if np.count_nonzero(wanted) >= _WORTH_SIFTING:
        found = bounds.of_candidates(branch, cases, outer, wanted, best.refined)
        excess, wanted = ranking.joined(excess, found, best.refined), ~np.isnan(found)
    inner, i = where_true(excess <= most)
    return np.vstack([cases[i], outer[i], inner, ~wanted[inner, i], excess[inner, i], least[1:, i]])


def _caught_up(branch: Branch, listed: Array, best: ranking.Best) -> Array:
    """The list, once those that were held back have been through the second sieve too."""
    if len(rows := np.flatnonzero(listed[_HELD_BACK])) > _WORTH_SIFTING:
        cases, outer, inner = listed[:3, rows].astype(np.intp)
        first, back = distinct(cases * branch.outer_count + outer)
        wanted = np.zeros((branch.inner_count, len(first)), dtype=bool)
        wanted[inner, back] = True
        found = bounds.of_candidates(branch, cases[first], outer[first], wanted, best.refined)
        listed[_EXCESS, rows] = ranking.joined(listed[_EXCESS, rows], found[inner, back], best.refined)
        listed = listed.compress(_within_reach(branch, listed, best), 1)
    listed[_HELD_BACK] = 0
    return listed
