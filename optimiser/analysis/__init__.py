"""From a beam to the record of actions that the checks read. One module for each kind of end restraint."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from optimiser.analysis import continuous, pinned, simplified, spring_row
from optimiser.analysis.actions import Actions, Construction
from optimiser.analysis.row import Row
from optimiser.resistance.parts import Parts


def analyse_bare(members: Sequence[Parts]) -> list[Construction]:
    """`members` are the spans of an unequal row, or one beam."""
    if members[0].beam.continuous:
        return continuous.construction(Row(members))
    return [pinned.construction(own.beam) for own in members]


def analyse(members: Sequence[Parts], both_modes: bool = True) -> list[Actions]:
    """Without `both_modes`, a mode of vibration that is not checked may be NaN."""
    beam = members[0].beam
    if beam.continuous:
        return continuous.analyse(Row(members))
    if beam.semi_rigid and (beam.bays or members[1:]):
        return spring_row.analyse(Row(members))
    if beam.semi_rigid:
        return [simplified.analyse(members[0], both_modes=both_modes)]
    found = [pinned.analyse(own) for own in members]
    if len(found) == 1:
        return found
    sag = reduce(np.maximum, (own.deflections.vibrating_together for own in found))  # the first mode is one span's
    slowest = {"vibrating_together": sag, "vibrating_alternately": sag}
    return [replace(own, deflections=own.deflections._replace(**slowest), least_reaction=0.0) for own in found]
