"""Running a program and noting what it took."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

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
    return run(tealight, "bench", scene, "--frames", frames, "--json", *options)


def filtered_psnr(first: Path, second: Path) -> float:
    """Return the PSNR in decibels after a 4 x 4 box filter of both pictures."""
    a, b = (np.asarray(Image.open(path).convert("RGB"), float) for path in (first, second))
    error = (a - b).reshape(a.shape[0] // 4, 4, a.shape[1] // 4, 4, 3).mean((1, 3))
    return float(10 * np.log10(255**2 / (error**2).mean())) if error.any() else float("inf")


def print_table(heading: list[str], rows: list[list[str]]) -> None:
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)
