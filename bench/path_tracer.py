"""Times the path tracer beside Mitsuba 3: how long each takes to reach the same error. See docs/performance.md."""

import sys
import tempfile
import time
from pathlib import Path

import flip_evaluator
import numpy as np

import mitsuba_peer
from measure import HERE, print_table, run

SCENES = ["box", "yard", "mirrors"]
SIZE = (160, 120)
MITSUBA_SAMPLES = 256
# The reference takes another sampler and another seed, so that it shares no noise with the pictures that it judges.
REFERENCE_SAMPLES = 4096
OUR_SAMPLES = [32, 64, 128, 256, 512]
TURNS = 3


def error(reference: Path, picture: Path) -> float:
    return float(flip_evaluator.evaluate(str(reference), str(picture), "LDR")[1])


def trace(tealight: str, scene: Path | str, samples: int, output: Path) -> float:
    size = "x".join(map(str, SIZE))
    return run(tealight, "render", scene, "--path-trace", "--samples", samples, "--size", size, "-o", output).seconds


def samples_for(wanted: float, errors: list[float]) -> int:
    """Interpolate between the measured errors, whose logarithm falls about evenly with that of the samples."""
    if wanted < errors[-1]:
        raise SystemExit(f"{OUR_SAMPLES[-1]} samples do not reach an error of {wanted:.4f}")
    return int(np.ceil(np.exp(np.interp(-np.log(wanted), -np.log(errors), np.log(OUR_SAMPLES[: len(errors)])))))


def compare(tealight: str, name: str, folder: Path) -> list[str]:
    scene, reference, picture = HERE / "scenes" / f"{name}.toml", folder / "reference.png", folder / "picture.png"
    mitsuba_peer.render(scene, SIZE, REFERENCE_SAMPLES, reference, sampler="multijitter", seed=1)
    mitsuba_peer.render(scene, SIZE, MITSUBA_SAMPLES, picture)
    wanted = error(reference, picture)

    errors = []
    for samples in OUR_SAMPLES:
        trace(tealight, scene, samples, picture)
        errors.append(error(reference, picture))
        if errors[-1] <= wanted and len(errors) > 1:
            break
    samples = samples_for(wanted, errors)

    theirs, ours = [], []
    for _ in range(TURNS):
        start = time.perf_counter()
        mitsuba_peer.render(scene, SIZE, MITSUBA_SAMPLES, picture)
        theirs.append(time.perf_counter() - start)
        ours.append(trace(tealight, scene, samples, picture))
    ratio = float(np.median(np.divide(theirs, ours)))
    figures = [f"{wanted:.4f}", f"{np.median(theirs):.1f}", f"{error(reference, picture):.4f}", str(samples)]
    return [name, *figures, f"{np.median(ours):.1f}", f"{ratio:.2f}"]


def start_of_a_million(tealight: str, folder: Path) -> list[str]:
    """Time a picture so small that nearly all of its time goes to getting ready."""
    command = [tealight, "render", HERE / "scenes" / "million.toml", "--path-trace", "--samples", 1, "--size", "16x9"]
    runs = [run(*command, "-o", folder / "million.png") for _ in range(TURNS)]
    seconds, peak_mib = np.median([each.seconds for each in runs]), max(each.peak_mib for each in runs)
    return ["million", f"{seconds:.1f}", f"{peak_mib:.0f}"]


def main() -> None:
    tealight = sys.argv[1]
    mitsuba_peer.write_sky(HERE / "scenes" / "sky.hdr")
    with tempfile.TemporaryDirectory() as folder:
        rows = [compare(tealight, name, Path(folder)) for name in SCENES]
        heading = ["scene", "Mitsuba's FLIP", "its seconds", "our FLIP", "our samples", "our seconds", "times as fast"]
        print_table(heading, rows)
        print_table(["scene", "seconds to start", "peak MiB"], [start_of_a_million(tealight, Path(folder))])


if __name__ == "__main__":
    main()
