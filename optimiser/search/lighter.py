"""Why not lighter: the sections just below the chosen one, and the check that stops the best of each."""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate, chain
from typing import Any

import numpy as np

from optimiser.arrays import NO_RESISTANCE, Array, Labels
from optimiser.catalogue import library
from optimiser.checks.ledger import Needs
from optimiser.evaluator.tabulate import GOVERNING, tabulate
from optimiser.search.lists import Choice, choose_from
from optimiser.search.space import Lists
from optimiser.vocabulary.columns import Columns, take, value_at
from optimiser.wording import ratio

SHOWN = 3
SEPARATOR = "; "
_NOT_CHOSEN = "passes, but was not chosen"


def why_not_lighter(cases: Columns, chosen: Labels, passes: Array, lists: Lists, objectives: Sequence[str]) -> Columns:
    sections = library.of(cases).sections
    mass = sections.properties.mass

    @cache
    def just_below(selector: Any, row: int) -> list[int]:
        rows = sections.selected_rows(selector)
        return rows[: np.searchsorted(mass[rows], mass[row])][: -SHOWN - 1 : -1].tolist()

    passing = np.flatnonzero(passes).tolist()
    rows = sections.rows(chosen[passes]).tolist()
    below = [just_below(value_at(cases["section"], case), row) for case, row in zip(passing, rows, strict=True)]
    reasons: list[str | None] = [None] * len(passes)
    limits = reasons.copy()
    if lighter := list(chain(*below)):
        owners = np.repeat(passing, list(map(len, below)))
        tried = take(cases, owners) | {"section": Labels(np.array(lighter), sections.names)}
        checks, excess = _failures(choose_from(tried, len(owners), lists, objectives, explained=True))
        texts = [
            f"{sections.names[row]}: {check} {ratio(own)}" if own else f"{sections.names[row]}: {_NOT_CHOSEN}"
            for row, check, own in zip(lighter, checks, excess, strict=True)
        ]
        for case, own, start in zip(passing, below, accumulate(map(len, below), initial=0), strict=False):
            if own:
                reasons[case] = SEPARATOR.join(texts[start : start + len(own)])
                limits[case] = checks[start] if excess[start] else None
    return {"limited_by": Labels.of(limits), "why_not_lighter": Labels.of(reasons)}


def _failures(nearest: Choice) -> tuple[list[str], list[float]]:
    """The governing check of each, and its utilisation, or 0 if it passes. The search does not name a late check."""
    checks, excess = Labels(nearest.governing, GOVERNING).objects(), np.minimum(nearest.keys[0], NO_RESISTANCE)
    if (unnamed := (nearest.governing == 0) & (excess > 0)).any():
        table = tabulate(nearest.designs, len(excess), unnamed, needs=Needs.VERDICT)
        checks[unnamed] = table.verdicts()["governing"].objects()[unnamed]
    return checks.tolist(), excess.tolist()
