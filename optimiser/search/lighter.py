"""Why not lighter: the sections just below the chosen one, and the check that stops the best of each."""

from collections.abc import Sequence
from functools import cache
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
    owners: list[int] = []
    lighter: list[int] = []

    @cache
    def just_below(selector: Any, row: int) -> list[int]:
        rows = sections.selected_rows(selector)
        return rows[: np.searchsorted(mass[rows], mass[row])][: -SHOWN - 1 : -1].tolist()

    for case, row in zip(np.flatnonzero(passes).tolist(), sections.rows(chosen[passes]).tolist(), strict=True):
        below = just_below(value_at(cases["section"], case), row)
        owners += [case] * len(below)
        lighter += below
    reasons: list[list[str]] = [[] for _ in passes]
    limits: dict[int, str | None] = {}
    if owners:
        tried = take(cases, np.array(owners)) | {"section": Labels(np.array(lighter), sections.names)}
        checks, excess = _failures(choose_from(tried, len(owners), lists, objectives, explained=True))
        for case, row, check, own in zip(owners, lighter, checks.tolist(), excess.tolist(), strict=True):
            reasons[case].append(f"{sections.names[row]}: {f'{check} {ratio(own)}' if own else _NOT_CHOSEN}")
            limits.setdefault(case, check if own else None)
    return {
        "limited_by": Labels.of([limits.get(case) for case in range(len(passes))]),
        "why_not_lighter": Labels.of([SEPARATOR.join(own) or None for own in reasons]),
    }


def _failures(nearest: Choice) -> tuple[Array, Array]:
    """The governing check of each, and its utilisation, or 0 if it passes. The search does not name a late check."""
    checks, excess = Labels(nearest.governing, GOVERNING).objects(), np.minimum(nearest.keys[0], NO_RESISTANCE)
    if (unnamed := (nearest.governing == 0) & (excess > 0)).any():
        table = tabulate(nearest.designs, len(excess), unnamed, needs=Needs.VERDICT)
        checks[unnamed] = table.verdicts()["governing"].objects()[unnamed]
    return checks, excess
