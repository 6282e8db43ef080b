"""The ratios of speed, each side by side in one run: python benchmarks/speed.py [NAME]... [--million] [--cpu]"""

import argparse
import json
import tempfile
from contextlib import ExitStack
from functools import cached_property, partial
from pathlib import Path

import numpy as np
from measuring import HERE, NoHistoryError, in_turns, interpreter, machine, python, released
from work import CANDIDATES, CHECKS, SPACE

BEAMS, FLOORS = 539, 100  # cases
HOPELESS = {
    "too little depth": "max_depth_mm=200",
    "no room for studs": "slab_depth_mm=115",
    "too few bars across": "mesh='6@300'",
    "no ductile bars": "joint_bar_class='A'",
    "too much load": "superimposed_kN_m2=50",
    "too few studs": "stud_every_ribs=3",
    "too thin a fin plate": "fin_plate='given', fin_plate_thickness_mm=4, bolt_rows=2",
}
COMMON = ("too little depth", "too few bars across", "too few studs")
SETTINGS = {  # the study and its inputs, the number of cases, and the causes that are tried
    "semi-rigid": ("'speed'", BEAMS, HOPELESS),
    "pinned": ("'speed', joints='pinned'", BEAMS, COMMON),
    "the usual choices": ("'usual'", BEAMS, COMMON),
    "no two spans alike": (f"'speed', span_m=np.linspace(6, 18, {BEAMS}).tolist(), imposed_kN_m2=5", BEAMS, COMMON),
    "floors": ("'floors'", FLOORS, COMMON),
    "one case alone": ("'speed', span_m=12, imposed_kN_m2=5", 1, COMMON),
}
BUILDING = {"building_length_m": 54, "building_width_m": 18, "storeys": 6, "use": "office", "section": "UB"}


class Measures:
    """Each public method gives rows of the table: the work, its figures, the ratio and the target."""

    def __init__(self, stack, options):
        self._stack, self._million = stack, options.million
        self._clock = "process_time" if options.cpu else "perf_counter"

    @cached_property
    def _today(self):
        return self._stack.enter_context(interpreter(HERE.parent, self._clock))

    @cached_property
    def _release(self):
        return self._stack.enter_context(interpreter(self._stack.enter_context(released()), self._clock))

    def _against_release(self, line, repeats):
        return in_turns(partial(self._today, line), partial(self._release, line), repeats=repeats)

    def beams(self):
        for name, line in (("`speed.toml`", "run('speed')"), ("The same into a folder", "store('speed')")):
            now, then = 1000 * self._against_release(line, 15) / BEAMS
            yield f"{name}, against the release", f"{now:.2f} and {then:.2f} ms a case", then / now, "at least 3"

    def floors(self):
        self._against_release("run('floors', span_m=9, imposed_kN_m2=3)", 1)
        before, then = self._against_release("run('floors')", 1)
        now = np.median([before, *(self._today("run('floors')") for _ in range(2))])
        figures = f"{1000 * now / FLOORS:.0f} and {1000 * then / FLOORS:.0f} ms a case"
        yield "`floors.toml`, against the release", figures, then / now, "at least 20"

    def hopeless(self):
        for setting, (inputs, count, causes) in SETTINGS.items():
            passing = f"run({inputs}, passing=True)"
            self._today(passing)
            for cause in causes:
                lines = (f"run({inputs}, passing=False, {HOPELESS[cause]})", passing)
                own, usual = 1000 * in_turns(*(partial(self._today, line) for line in lines), repeats=3) / count
                figures = f"{own:.2f} and {usual:.2f} ms a case"
                yield f"Nothing passes, {setting}: {cause}", figures, own / usual, "at most 5"

    def usual(self):
        lines = ("run('usual')", "run('speed')")
        own, narrow = 1000 * in_turns(*(partial(self._today, line) for line in lines), repeats=3) / BEAMS
        yield (
            "The usual choices, against narrow lists",
            f"{own:.2f} and {narrow:.2f} ms a case",
            own / narrow,
            "at most 3",
        )

    def check(self):
        for name, line in (("pinned", "check()"), ("semi-rigid", "check(**JOINT)")):
            now, then = 1000 * self._against_release(line, 3) / CHECKS
            yield f"One {name} `check`, against the release", f"{now:.1f} and {then:.1f} ms", then / now, "at least 3"

    def evaluate(self):
        now, then = CANDIDATES / self._against_release("evaluate()", 15)
        yield "`evaluate`, against the release", f"{now:,.0f} and {then:,.0f} a second", now / then, "at least 1"

    def exhaustive(self):
        lines = [
            f"{way} = run('speed', method='{way}', imposed_kN_m2=[2.5, 5, 7.5])" for way in ("exact", "exhaustive")
        ]
        exact, every = in_turns(*(partial(self._today, line) for line in lines), repeats=1)
        self._today("assert exact.equals(exhaustive)")
        yield "`exact` against `exhaustive`", f"{exact:.2f} and {every:.1f} s, for the same rows", every / exact, "none"

    def size(self):
        floor = {"span_m": 12, "primary_span_m": 9, "imposed_kN_m2": 5}
        asked = {
            "a beam": ({"span_m": 12, "spacing_m": 3, "imposed_kN_m2": 5}, "at most 2.5; 1 GB"),
            "a floor": (floor, "none"),
            "a floor with a level pour": (floor | {"pour": "level"}, "none"),
            "a floor with a tight limit on footfall": (floor | {"max_response_factor": 4}, "none"),
            "a building": (BUILDING, "at most 10; 1 GB"),
        }
        for name, (inputs, target) in asked.items():
            words = ["-m", "optimiser", "size", *(f"{key}={value}" for key, value in inputs.items())]
            works = partial(python, *words), partial(python, "-c", "import pandas")
            (own, peak), (pandas, _) = in_turns(*works, repeats=3)
            figures = f"{own:.2f} and {pandas:.2f} s; peak {peak:.0f} MB"
            yield f"`size` for {name}, against `import pandas`", figures, own / pandas, target

    def jobs(self):
        sweep = {"building_length_m": list(range(36, 72)), "storeys": [4, 6, 8, 10]}
        given = {key: value for key, value in BUILDING.items() if key not in sweep}
        one, two = (_run({"given": given, "sweep": sweep}, count).seconds for count in (1, 2))
        yield "Two jobs against one, for 144 buildings", f"{two:.1f} and {one:.1f} s", one / two, "at least 1.8"

    def scale(self):
        most = 1_000_000 if self._million else 30_000
        few, many = (_run(_many_beams(count), jobs=1) for count in (most // 10, most))
        figures = f"{many.seconds:.1f} and {few.seconds:.1f} s; peak {many.megabytes:.0f} MB"
        yield f"{most:,} cases against {most // 10:,}", figures, many.seconds / few.seconds, "at most 11; 1 GB"


def _many_beams(count):
    spans, loads = (np.linspace(*ends).round(6).tolist() for ends in ((6, 18, count // 100), (2.5, 7.5, 100)))
    return {"given": SPACE["given"], "sweep": {"span_m": spans, "imposed_kN_m2": loads}, "search": SPACE["search"]}


def _run(tables, jobs):
    """As a whole process."""
    with tempfile.TemporaryDirectory() as folder:
        lines = (f"{name}.{key} = {json.dumps(own)}\n" for name, table in tables.items() for key, own in table.items())
        (study := Path(folder, "study.toml")).write_text("".join(lines))
        return python("-m", "optimiser", "run", study, "--out", folder, "--jobs", jobs)


def main():
    names = [name for name in vars(Measures) if not name.startswith("_")]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(names)}. All, if none is given")
    parser.add_argument("--million", action="store_true", help="scale goes to a million cases")
    parser.add_argument("--cpu", action="store_true", help="processor time, for a busy machine")
    options = parser.parse_args()
    for name in set(options.names) - set(names):
        parser.error(f"{name} is not one of: {', '.join(names)}")
    print(f"{machine()}\n\n| Work | Figures | Ratio | Target |\n|---|---|---|---|")
    with ExitStack() as stack:
        measures = Measures(stack, options)
        for name in options.names or names:
            try:
                for work, figures, ratio, target in getattr(measures, name)():
                    print(f"| {work} | {figures} | {ratio:.2f} | {target} |", flush=True)
            except NoHistoryError as error:
                print(f"| {name} | {error} | | |")


if __name__ == "__main__":
    main()
