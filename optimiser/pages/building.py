"""The tables of a building's sheet."""

from collections.abc import Iterator
from itertools import pairwise

from optimiser.answers import words
from optimiser.answers.design import Design, check_design, single_design
from optimiser.answers.sizing import Sizing
from optimiser.pages.grid import Cell, Table, numbers
from optimiser.pages.titles import check_title
from optimiser.study import study_file
from optimiser.wording import figure, ratio

ASSUMPTIONS = (
    "The frame is braced by others, and carries gravity load alone.",
    "Beams are pinned to the columns. A column is held both ways at each floor, and buckles over a storey's height.",
    "Each beam is checked as the calculation sheet of its own inputs shows. optimiser.members gives those inputs.",
)


def _schemes(sizing: Sizing) -> Table:
    best, rows = sizing.recommended, []
    for row in sorted(sizing.records(), key=lambda row: (not row["passes"], row["total_steel_kg_m2"] or 0)):
        texts = (words.bays(row["grid_length_m"]), words.bays(row["grid_width_m"]), row["secondaries"], row["joints"])
        counts = (f"{row[name]:.0f}" for name in ("beams_per_bay", "column_count", "floor_depth_mm"))
        weights = (f"{row[name]:.1f}" if row["passes"] else "fails" for name in ("frame_steel_t", "total_steel_kg_m2"))
        other = f"{row['other_joints_steel_kg_m2']:.1f}" if row["other_joints_steel_kg_m2"] else ""
        cells = [*(Cell(text, style="keep") for text in texts), *numbers(*counts, *weights, other)]
        rows.append([own._replace(style=own.style + " chosen" * (row == best)) for own in cells])
    headers = "Along, m|Across, m|Secondaries|Joints|>To a bay|>Columns|>Floor, mm|>Frame, t|>Total, kg/m²"
    note = (
        "For its kind of joint, none beats one of these on steel, columns and depth. This sheet is for the shaded one."
    )
    return Table("The schemes", [*headers.split("|"), ">With the other joints"], rows, note)


def _in_words(design: Design, inputs: dict[str, object]) -> str:
    """All but the section."""
    beam = check_design(study_file.load(None, inputs | design._study.files))
    return words.design(single_design(beam._study) | beam.values).partition(" in ")[2]


def _schedule(design: Design) -> Table:
    rows = [
        [
            Cell(own["mark"]),
            Cell(f"{own['position'].capitalize()} {own['kind']}", own["level"], "keep"),
            *numbers(f"{own['count']:,}", figure(own["length_m"])),
            Cell(own["section"], _in_words(design, own["inputs"]) if "inputs" in own else ""),
            Cell(check_title(own["governing"], member=False), style="" if own["passes"] else "bad"),
            Cell(ratio(own["utilisation"]) + " ✗" * (not own["passes"]), style="n" if own["passes"] else "n bad"),
        ]
        for own in design.members
    ]
    return Table("Schedule of members", ("Mark", "Member", ">Count", ">m", "Section", "Most used check", ""), rows)


def _bases(design: Design) -> Table:
    on_plan = {own.mark for own in design.plan if own.kind == "column"}
    rows = [
        [
            *map(Cell, (own["mark"], own["position"], own["section"])),
            *numbers(str(own["count"]), figure(own["N_Ed_kN"])),
        ]
        for own in design.members
        if own["mark"] in on_plan
    ]
    note = "Ultimate loads, with the imposed load reduced for the number of storeys where the code allows."
    return Table("Column loads at the base", ("Mark", "Position", "Section", ">Count", ">Load, kN"), rows, note)


def _types(types: list[tuple[int, float]]) -> Table:
    steps = ["", *(f"+{more - less:.1f}" for (_, less), (_, more) in pairwise(types))]
    rows = [
        numbers(str(count), f"{steel:.1f}", step, f"+{100 * (steel / types[0][1] - 1):.1f}" * bool(step))
        for (count, steel), step in zip(types, steps, strict=True)
    ]
    headers = (">Beam sections", ">Frame, t", ">This step, t", ">In all, %")
    return Table("What each section fewer costs", headers, rows, "To take one, state max_section_types.")


def tables(design: Design, sizing: Sizing | None) -> Iterator[Table]:
    """Only a sizing has other schemes, and other numbers of sections."""
    if sizing:
        yield _schemes(sizing)
    yield _schedule(design)
    yield _bases(design)
    if sizing and sizing.types:
        yield _types(sizing.types)
