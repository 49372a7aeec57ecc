"""Reports a round's tests to the helper as they run."""

from __future__ import annotations

from typing import NamedTuple

from . import channel
from .cases import Case
from .channel import Outcome
from .failure import worst
from .recorder import Recorder, Tally, trace_of
from .subtests import Row

# A test with more subtests than this is judged as a whole, since each would also be run alone.
_MOST_ROWS = 100


class Run(NamedTuple):
    """One test as it ran. `outcomes` and `tally` are of the code outside its subtests."""

    outcomes: list[Outcome]
    tally: Tally
    rows: list[Row]


class Results:
    def __init__(self, recorder: Recorder, cases: list[Case]) -> None:
        self._recorder = recorder
        self._request = recorder.request
        # After a test has ended its process, another goes on with the round.
        self._earlier = channel.progress_of(self._request)
        self._unlisted = [case for case in cases if not case.is_among(self._earlier["listed"])]
        self._labels: dict[str, list[str]] = {}
        self.untraced = [recorder.outside]

    def is_due(self, case: Case) -> bool:
        only = self._request.get("only")
        if case.is_among(self._earlier["started"]) or case.is_among(self._earlier["finished"]):
            return False
        # A round that only lists must run a test to learn of its subtests.
        return only is None or case.is_among(only) or (only == [] and case.has_subtests)

    def list_known(self, to_run: list[Case]) -> None:
        """Lists tests in the order of the file, up to the first whose subtests are still to be seen."""
        waiting = {case.key for case in to_run if case.has_subtests}
        count = next((at for at, case in enumerate(self._unlisted) if case.key in waiting), len(self._unlisted))
        known, self._unlisted = self._unlisted[:count], self._unlisted[count:]
        if known:
            tests = [test for case in known for test in case.listing(self._labels.get(case.key, []))]
            channel.send(self._request, "listed", tests=tests)

    def _wanted_rows(self, case: Case) -> list[str]:
        return [key for key in self._request.get("only", []) if key.startswith(f"{case.key}/")]

    def start(self, case: Case) -> None:
        channel.send(self._request, "started", key=[*self._wanted_rows(case), case.key][0])

    def finish(self, case: Case, run: Run, ms: int) -> list[str]:
        """Gives the statuses that it reported."""
        only = self._request.get("only")
        if self._wanted_rows(case) or (0 < len(run.rows) <= _MOST_ROWS and case.key not in (only or [])):
            self._labels[case.key] = [row.label for row in run.rows]
            ran = {f"{case.key}/{at}": [row] for at, row in enumerate(run.rows)}
            parts = ran if only is None else {key: ran.get(key, []) for key in self._wanted_rows(case)}
        else:
            parts = {} if only == [] else {case.key: run.rows}
        return [self._report(key, run, rows, ms) for key, rows in parts.items()]

    def _report(self, key: str, run: Run, rows: list[Row], ms: int) -> str:
        own = [outcome for row in rows for outcome in row.outcomes]
        # One skipped subtest does not make the whole test skipped.
        outcome = worst([*run.outcomes, *(each for each in own if len(rows) == 1 or each["status"] != "skipped")])
        recorder = self._recorder
        if "limits" in self._request:
            # The test may have caught the error that stopped it, or blamed it on an assertion.
            is_stopped = recorder.is_late or recorder.steps > recorder.most_steps
            outcome = {"status": "timeout" if is_stopped else outcome["status"]}
        tallies = [run.tally, *(row.tally for row in rows)]
        measures: dict[str, object] = {}
        if "limits" not in self._request:
            probes = list(dict.fromkeys(probe for tally in tallies for probe in tally.probes))
            measures = {"ms": ms, "steps": recorder.steps, "probes": probes}
        if key in self._request.get("trace", []):
            measures["trace"] = trace_of(tallies)
        else:
            self.untraced += tallies
        channel.send(self._request, "result", key=key, outcome={**outcome, **measures})
        return outcome["status"]
