"""Runs a study: cuts it into parts, does those that are missing, and merges them."""

import math
import re
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from optimiser.batch import identity, workers
from optimiser.batch.arrow import to_arrow
from optimiser.batch.store import Displaced, Store
from optimiser.batch.task import Task, results_of
from optimiser.errors import InputError, RunError, shown
from optimiser.search.plan import Plan, whole_number
from optimiser.search.solve import solve
from optimiser.search.validity import require_a_valid_case
from optimiser.study.study import Block, Study

MAX_PART = 2048  # cases
_LEAST_PART_SECONDS = 0.6  # so that the fixed cost of a part stays small
_PARTS_WANTED = 64
_RESUME = "Finished parts are kept: the same command resumes the run."


class Outcome(NamedTuple):
    parts: int
    computed: int  # by this call
    unfinished: int  # of other shards
    identity: dict[str, str]
    results: tuple[pa.Table, dict[str, str]] | None = None  # as from `in_memory`, if this process made all of them


class Estimate(NamedTuple):
    cases: int
    candidates: float  # that a case has, at most
    method: str
    parts: int
    jobs: int
    seconds: float


@dataclass(frozen=True)
class Run:
    study: Study
    plan: Plan
    jobs: int | None = None
    keep_candidates: bool = False
    shard: str | None = None
    scheduler: str | None = None
    overwrite: bool = False
    progress: Callable[[int, int], None] = field(default=lambda done, total: None)

    @property
    def part_size(self) -> int:
        makes_many_calls = self.study.has_floors or self.study.has_buildings
        seconds = _LEAST_PART_SECONDS * (2 if makes_many_calls else 1)
        least = math.ceil(seconds / self.plan.rough_seconds)
        return min(max(math.ceil(self.study.case_count / _PARTS_WANTED), least), 8 * least, MAX_PART)

    @property
    def part_count(self) -> int:
        return math.ceil(self.study.case_count / self.part_size)

    def _cases(self, part: int) -> range:
        return range(part * self.part_size, min((part + 1) * self.part_size, self.study.case_count))

    def _block(self, part: int) -> Block:
        cases = self._cases(part)
        return self.study.block(cases.start, cases.stop)

    def _job_count(self) -> int:
        if self.jobs is None or self.jobs == -1:
            return workers.available_cores()
        return whole_number("jobs", self.jobs, 1, 4096)

    def _own_parts(self) -> range:
        """Shard N of N is shard 0, so an array may count from 0 or from 1."""
        if self.shard is None:
            return range(self.part_count)
        match = re.fullmatch(r"(\d{1,6})/([1-9]\d{0,5})", str(self.shard).strip())
        if not match or int(match[1]) > int(match[2]):
            raise InputError(f"shard: {shown(self.shard)} is not I/N with I at most N. Write, for example, 2/8.")
        if self.overwrite:
            raise InputError("--overwrite would delete the other shards' parts. Give the shards a new folder.")
        return range(int(match[1]) % int(match[2]), self.part_count, int(match[2]))

    def estimate(self) -> Estimate:
        """Times a few blocks from across the study, and writes nothing."""
        require_a_valid_case(self.study)
        parts, count = self._own_parts(), self.study.case_count
        seconds = self.plan.rough_seconds
        if seconds < 5:
            rates, deadline = [], time.perf_counter() + 3
            size = min(self.part_size, count, math.ceil(_LEAST_PART_SECONDS / seconds))
            for share in (0.5, 0.1, 0.9, 0.3, 0.7):
                start, before = int(share * (count - size)), time.perf_counter()
                to_arrow(solve(self.study, self.plan, self.study.block(start, start + size))["results"])
                rates.append((time.perf_counter() - before) / size)
                if time.perf_counter() > deadline:
                    break
            seconds = float(np.median(rates))
        jobs = max(min(self._job_count(), len(parts)), 1)
        seconds *= count * len(parts) / self.part_count / jobs
        return Estimate(count, self.plan.candidates, self.plan.method, self.part_count, jobs, seconds)

    def in_memory(self) -> tuple[pa.Table, dict[str, str]]:
        """The results, and what a file of them would say of the run."""
        jobs, parts, study = self._job_count(), range(self.part_count), self.study.without_rows()
        require_a_valid_case(self.study)
        tasks = (partial(results_of, study, self.plan, part, self._block(part)) for part in parts)
        with closing(workers.locally(tasks, min(jobs, len(parts)))) as finished:
            found = dict(finished)
        metadata = identity.identity(self.study, self.plan, False) | identity.description(self.study)
        return pa.concat_tables(found[part] for part in parts), metadata

    def to(self, folder: Path) -> Outcome:
        jobs, own = self._job_count(), self._own_parts()
        require_a_valid_case(self.study)
        wanted = {"results": True, "trials": self.plan.sampled, "candidates": self.keep_candidates}
        wanted |= {"pareto": len(self.study.minimise) > 1, "members": self.study.has_buildings}
        tables = tuple(name for name, needed in wanted.items() if needed)
        description, run = (
            identity.description(self.study),
            identity.identity(self.study, self.plan, self.keep_candidates),
        )
        store = Store(folder.absolute(), run, tables, description if self.part_count == 1 else {})
        with ExitStack() as stack:
            client = stack.enter_context(workers.cluster(self.scheduler)) if self.scheduler else None
            try:
                with store.claimed(description, self.overwrite, shared=self.shard is not None):
                    return self._fill(store, description, own, jobs, client)
            except OSError as error:
                cause = error.strerror or str(error)
                raise RunError(f"Cannot write to {folder}: {cause}. Free space, or mend that. {_RESUME}") from None
            except Displaced:
                raise
            except RunError as error:
                raise RunError(f"{error} {_RESUME}") from None

    def _fill(self, store: Store, description: dict[str, str], own: range, jobs: int, client: Any) -> Outcome:
        if not any((store.folder / "parts").glob("*.parquet")) and store.is_merged():
            return Outcome(self.part_count, 0, 0, store.identity)
        missing = store.missing(own)
        total = sum(len(self._cases(part)) for part in own)
        done = total - sum(len(self._cases(part)) for part in missing)
        self.progress(done, total)
        tasks, results = self._tasks(store, missing), None
        if missing and self.part_count == 1 and not client:
            results = next(tasks).results(), store.identity | description
            self.progress(total, total)
        elif missing:
            counts = workers.on_cluster(tasks, client) if client else workers.locally(tasks, min(jobs, len(missing)))
            with closing(counts):  # the workers stop before the folder is let go
                for count in counts:
                    done += count
                    self.progress(done, total)
        others = [part for part in range(self.part_count) if part not in own]
        # Reading the other shards' parts is worth it only when they are all there.
        unfinished = [part for part in others if not store.part("results", part).exists()] or store.missing(others)
        if not unfinished and (missing or not store.is_merged()):
            store.merge(self.part_count, description)
        if self.shard is None:
            store.remove_drafts()
        return Outcome(self.part_count, len(missing), len(unfinished), store.identity, results)

    def _tasks(self, store: Store, parts: list[int]) -> Iterator[Task]:
        study = self.study.without_rows()
        return (Task(store, study, self.plan, part, self._block(part)) for part in parts)
