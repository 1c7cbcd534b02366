"""What the benchmark suites share: timing in turns, and the table of targets."""

import json
import os
import shlex
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
QUOTED_ROOT = shlex.quote(str(ROOT))


def numbers(text: str) -> list[list[float]]:
    """The first three of each line."""
    return [[float(word) for word in line.split()[:3]] for line in text.splitlines()]


@dataclass(frozen=True)
class Row:
    name: str
    figures: str
    value: float
    at_least: float | None
    at_most: float | None

    @property
    def target(self) -> str:
        if self.at_least is not None:
            return f"≥ {self.at_least:g}"
        return "" if self.at_most is None else f"≤ {self.at_most:g}"

    @property
    def met(self) -> bool:
        """NaN meets no target."""
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )


@dataclass
class Bench:
    build: Path
    scratch: Path
    """An empty folder for this suite; commands run in it."""
    device: str = ""
    """The Vulkan device to measure; empty is the best."""
    rows: list[Row] = field(default_factory=list)

    def shell(self, script: str) -> str:
        """The output of bash, with the built eotf on the path. Failure ends the run."""
        path = f"{self.build}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-ec", script],
            cwd=self.scratch,
            env={**os.environ, "PATH": path, "EOTF_BENCH_DEVICE": self.device},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode != 0:
            sys.exit(f"bench: {script}\n{done.stderr}")
        return done.stdout

    def write_rows(self, name: str, rows: Iterable[Sequence[float]]) -> None:
        (self.scratch / name).write_text("".join(f"{r} {g} {b}\n" for r, g, b in rows))

    def seconds(self, scripts: Mapping[str, str], repeats: int = 5) -> dict[str, float]:
        """Each script's best time. They take turns, so that a busy moment hits all alike."""
        best = dict.fromkeys(scripts, float("inf"))
        for _ in range(repeats):
            for name, script in scripts.items():
                start = time.perf_counter()
                self.shell(script)
                best[name] = min(best[name], time.perf_counter() - start)
        return best

    def kernels(self, pattern: str) -> dict[str, float]:
        """The best Mpx/s of each in-process benchmark (*_kernels.cpp) whose name matches."""
        report = self.shell(
            f"eotf_bench --benchmark_filter='{pattern}' --benchmark_format=json "
            "--benchmark_repetitions=15 --benchmark_min_time=0.1 "
            "--benchmark_enable_random_interleaving=true"
        )
        best: dict[str, float] = {}
        for run in json.loads(report)["benchmarks"]:
            if run["run_type"] == "iteration":
                name = run["run_name"].removesuffix("/real_time")
                best[name] = max(best.get(name, 0.0), run["items_per_second"] / 1e6)
        return best

    def compare(
        self,
        name: str,
        speeds: Mapping[str, float],
        ours: str,
        peer: str,
        *,
        at_least: float | None = None,
    ) -> None:
        """Reports the ratio of two of `kernels`' speeds."""
        self.report(
            f"{name}, against {peer.split('/')[1]}",
            f"{speeds[ours]:.0f} and {speeds[peer]:.0f} Mpx/s",
            speeds[ours] / speeds[peer],
            at_least=at_least,
        )

    def report(
        self,
        name: str,
        figures: str,
        value: float,
        *,
        at_least: float | None = None,
        at_most: float | None = None,
    ) -> None:
        """Adds a row: `value` is the ratio or figure to judge, `figures` what it came from."""
        row = Row(name, figures, value, at_least, at_most)
        self.rows.append(row)
        verdict = "" if row.met else " **missed**"
        print(f"| {name} | {figures} | {value:.3g} | {row.target}{verdict} |", flush=True)
