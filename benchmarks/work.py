"""What the speed benchmark times. It uses only the public functions, so the released version runs it too."""

import tempfile
import tomllib
from functools import cache
from pathlib import Path

import numpy as np

import optimiser

HERE = Path(__file__).parent
SPACE = tomllib.loads((HERE / "speed.toml").read_text(encoding="utf-8"))
BEAM = {"span_m": 12, "spacing_m": 3, "imposed_kN_m2": 5, "section": "UB 457x191x67"}
JOINT = {"joints": "semi-rigid", "joint_bars": "12@100"}
CANDIDATES, CHECKS = 200_000, 100


def run(study, passing=None, **options):
    """`passing` is whether nearly every case must pass, or nearly none."""
    results = optimiser.run(HERE / f"{study}.toml", jobs=1, **options)
    assert passing is None or abs(results.passes.mean() - passing) < 0.1
    return results


def store(study):
    with tempfile.TemporaryDirectory() as folder:
        run(study, out=folder)


def check(**inputs):
    for span in np.linspace(9, 12, CHECKS):
        optimiser.check(**BEAM | inputs | {"span_m": span})


@cache
def candidates():
    from optimiser.catalogue import sections

    random = np.random.default_rng(0)
    names = [name for family in SPACE["search"]["section"] for name in sections.shipped().groups[family]]
    drawn = {
        key: random.choice(np.array(own, dtype=int if "studs" in key else object), CANDIDATES)
        for key, own in (SPACE["search"] | {"section": names}).items()
    }
    return drawn | {"span_m": random.uniform(6, 18, CANDIDATES), "imposed_kN_m2": random.uniform(2.5, 7.5, CANDIDATES)}


def evaluate():
    optimiser.evaluate(**SPACE["given"], **candidates())
