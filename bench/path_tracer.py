"""Times the path tracer beside Mitsuba 3: how long each takes to reach the same error. See docs/performance.md."""

import sys
import tempfile
import time
from pathlib import Path

import flip_evaluator
import mitsuba_peer
import numpy as np
from measure import HERE, print_table, run
from mitsuba_peer import SCALAR, VECTORISED

SCENES = ["box", "yard", "mirrors"]
SIZE = (128, 96)
MITSUBA_SAMPLES = 256
REFERENCE_SAMPLES = 2025
OUR_SAMPLES = [8, 12, 16, 24, 32, 48, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 512]
TURNS = 3


def error(reference: Path, picture: Path) -> float:
    return float(flip_evaluator.evaluate(str(reference), str(picture), "LDR")[1])


def trace(tealight: str, scene: Path, samples: int, output: Path, *options: str) -> float:
    size = "x".join(map(str, SIZE))
    command = [tealight, "render", scene, "--path-trace", "--samples", samples, "--size", size, *options]
    return run(*command, "-o", output).seconds


def trace_with_mitsuba(scene: Path, variant: str, output: Path) -> float:
    start = time.perf_counter()
    mitsuba_peer.render(scene, SIZE, MITSUBA_SAMPLES, output, variant)
    return time.perf_counter() - start


def samples_for(wanted: float, tealight: str, scene: Path, reference: Path, picture: Path, *options: str) -> int:
    """Return about the fewest samples whose picture has no more than the wanted error."""
    for samples in OUR_SAMPLES:
        trace(tealight, scene, samples, picture, *options)
        if error(reference, picture) <= wanted:
            return samples
    raise SystemExit(f"{OUR_SAMPLES[-1]} samples do not reach an error of {wanted:.4f} on {scene.name}")


def compare(tealight: str, name: str, folder: Path) -> list[str]:
    scene, picture = HERE / "scenes" / f"{name}.toml", folder / "picture.png"
    # The two differ a little in their BRDFs, which no number of samples would mend. So each is judged by a reference
    # of its own, which shares no samples with the pictures that it judges.
    their_reference, reference = folder / "their-reference.png", folder / "reference.png"
    mitsuba_peer.render(scene, SIZE, REFERENCE_SAMPLES, their_reference, sampler="multijitter", seed=1)
    trace(tealight, scene, REFERENCE_SAMPLES, reference, "--first-sample", "4096")
    trace_with_mitsuba(scene, SCALAR, picture)
    wanted = error(their_reference, picture)

    samples = samples_for(wanted, tealight, scene, reference, picture)
    denoised_samples = samples_for(wanted, tealight, scene, reference, picture, "--denoise")
    # Tealight's shaders are in the driver's cache by now, so Mitsuba may fill its cache too.
    trace_with_mitsuba(scene, VECTORISED, picture)

    turns = []
    for _ in range(TURNS):
        theirs = [trace_with_mitsuba(scene, variant, picture) for variant in (SCALAR, VECTORISED)]
        plain = trace(tealight, scene, samples, picture)
        denoised = trace(tealight, scene, denoised_samples, picture, "--denoise")
        turns.append([*theirs, plain, denoised])
    seconds = [f"{median:.1f}" for median in np.median(turns, axis=0)]
    between_references = f"{error(their_reference, reference):.4f}"
    return [name, f"{wanted:.4f}", *seconds, str(samples), str(denoised_samples), between_references]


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
        seconds = [f"{program}, s" for program in (SCALAR, VECTORISED, "Tealight", "denoised")]
        print_table(["scene", "FLIP", *seconds, "samples", "denoised samples", "FLIP between the references"], rows)
        print_table(["scene", "seconds to start", "peak MiB"], [start_of_a_million(tealight, Path(folder))])


if __name__ == "__main__":
    main()
