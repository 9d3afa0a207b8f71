"""Times the path tracer beside Mitsuba 3: how long each takes to reach the same error. See docs/performance.md."""

import sys
import tempfile
import time
from pathlib import Path

import flip_evaluator
import mitsuba_peer
import numpy as np
from measure import HERE, print_table, run

SCENES = ["box", "yard", "mirrors"]
SIZE = (128, 96)
MITSUBA_SAMPLES = 256
REFERENCE_SAMPLES = 2025
OUR_SAMPLES = [96, 112, 128, 160, 192, 224, 256, 320, 384, 512]
TURNS = 3


def error(reference: Path, picture: Path) -> float:
    return float(flip_evaluator.evaluate(str(reference), str(picture), "LDR")[1])


def trace(tealight: str, scene: Path, samples: int, output: Path, first_sample: int = 0) -> float:
    options = ["--samples", samples, "--first-sample", first_sample, "--size", "x".join(map(str, SIZE))]
    return run(tealight, "render", scene, "--path-trace", *options, "-o", output).seconds


def samples_for(wanted: float, tealight: str, scene: Path, reference: Path, picture: Path) -> int:
    """Return about the fewest samples whose picture has no more than the wanted error."""
    for samples in OUR_SAMPLES:
        trace(tealight, scene, samples, picture)
        if error(reference, picture) <= wanted:
            return samples
    raise SystemExit(f"{OUR_SAMPLES[-1]} samples do not reach an error of {wanted:.4f} on {scene.name}")


def compare(tealight: str, name: str, folder: Path) -> list[str]:
    scene, picture = HERE / "scenes" / f"{name}.toml", folder / "picture.png"
    # The two differ a little in their BRDFs, which no number of samples would mend. So each is judged by a reference
    # of its own, which shares no samples with the pictures that it judges.
    their_reference, reference = folder / "their-reference.png", folder / "reference.png"
    mitsuba_peer.render(scene, SIZE, REFERENCE_SAMPLES, their_reference, sampler="multijitter", seed=1)
    trace(tealight, scene, REFERENCE_SAMPLES, reference, first_sample=4096)
    mitsuba_peer.render(scene, SIZE, MITSUBA_SAMPLES, picture)
    wanted = error(their_reference, picture)

    samples = samples_for(wanted, tealight, scene, reference, picture)

    theirs, ours = [], []
    for _ in range(TURNS):
        start = time.perf_counter()
        mitsuba_peer.render(scene, SIZE, MITSUBA_SAMPLES, picture)
        theirs.append(time.perf_counter() - start)
        ours.append(trace(tealight, scene, samples, picture))
    ratio = float(np.median(np.divide(theirs, ours)))
    figures = [f"{wanted:.4f}", f"{np.median(theirs):.1f}", f"{error(reference, picture):.4f}", str(samples)]
    return [name, *figures, f"{np.median(ours):.1f}", f"{ratio:.2f}", f"{error(their_reference, reference):.4f}"]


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
        print_table([*heading, "FLIP between the references"], rows)
        print_table(["scene", "seconds to start", "peak MiB"], [start_of_a_million(tealight, Path(folder))])


if __name__ == "__main__":
    main()
