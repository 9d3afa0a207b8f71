"""Running a program and noting what it took."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent


@dataclass
class Run:
    output: str
    seconds: float
    peak_mib: float

    @property
    def results(self) -> Any:
        return json.loads(self.output)

    @property
    def frame_ms(self) -> float:
        return float(self.results["frame_ms"]["median"])


def run(*command: object) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {' '.join(map(str, command))}")
    return Run(output, time.perf_counter() - start, usage.ru_maxrss / 1024)


def bench(tealight: str, scene: Path, frames: int, *options: str) -> Run:
    return run(tealight, "bench", scene, "--msaa", 1, "--frames", frames, "--json", *options)


def print_table(heading: list[str], rows: list[list[str]]) -> None:
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)
