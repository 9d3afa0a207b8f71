"""Times indirect light in real time, and measures its error: indirect_light.py TEALIGHT. See docs/performance.md."""

import sys
import tempfile
from pathlib import Path
from statistics import median

import mitsuba_peer
from measure import HERE, bench, print_table, run
from path_tracer import error

SCENES = ["box", "yard", "mirrors"]
# Each lesson's scene, and the key that it teaches.
LESSONS = {
    "irradiance-probes": "indirect_light",
    "ambient-occlusion": "ambient_occlusion",
    "reflections": "reflections",
}
LESSON_SIZE = "320x180"
TURNS = 3


def frame_times(tealight: str, without: list[str], with_it: list[str]) -> list[str]:
    """Time the two in turns, so that a slow spell hits both. Each is a scene and its options."""
    turns = [
        [bench(tealight, Path(scene), 7, *options).frame_ms for scene, *options in (without, with_it)]
        for _ in range(TURNS)
    ]
    ratio = median(after / before for before, after in turns)
    return [*(f"{median(times):.0f}" for times in zip(*turns, strict=True)), f"{ratio:.1f}"]


def lesson(tealight: str, name: str, folder: Path) -> list[str]:
    without, truth, picture = folder / "without.toml", folder / "truth.png", folder / "picture.png"
    without.write_text(run(tealight, "scenes", name).output.replace(f"{LESSONS[name]} = true", ""))
    run(tealight, "render", name, "--path-trace", "--size", LESSON_SIZE, "-o", truth)
    errors = []
    for scene in (without, name):
        run(tealight, "render", scene, "--size", LESSON_SIZE, "-o", picture)
        errors.append(f"{error(truth, picture):.2f}")
    return [name, *errors, *frame_times(tealight, [str(without)], [name])]


def race_with_path_tracer(tealight: str, folder: Path) -> list[str]:
    """Time a whole `render` of the box, and the path tracer until it has no more error."""
    scene, truth, picture = HERE / "scenes" / "box.toml", folder / "truth.png", folder / "picture.png"
    run(tealight, "render", scene, "--path-trace", "--samples", 128, "--first-sample", 4096, "-o", truth)
    seconds = median(run(tealight, "render", scene, "--indirect", "-o", picture).seconds for _ in range(TURNS))
    wanted = error(truth, picture)
    for samples in (8, 16, 24, 32, 48, 64):
        traced_seconds = run(tealight, "render", scene, "--path-trace", "--samples", samples, "-o", picture).seconds
        if error(truth, picture) <= wanted:
            break
    figures = [f"{wanted:.3f}", f"{seconds:.1f}", f"{error(truth, picture):.3f}", str(samples), f"{traced_seconds:.1f}"]
    return [*figures, f"{traced_seconds / seconds:.1f}"]


def main() -> None:
    tealight = sys.argv[1]
    mitsuba_peer.write_sky(HERE / "scenes" / "sky.hdr")
    paths = {name: str(HERE / "scenes" / f"{name}.toml") for name in [*SCENES, "fill"]}
    rows = [[name, *frame_times(tealight, [paths[name]], [paths[name], "--indirect"])] for name in SCENES]
    print_table(["scene", "ms without", "ms with --indirect", "ratio"], rows)
    print_table(["ms of a fill", "ms of tealights", "fills"], [frame_times(tealight, [paths["fill"]], ["tealights"])])
    with tempfile.TemporaryDirectory() as folder:
        rows = [lesson(tealight, name, Path(folder)) for name in LESSONS]
        print_table(["lesson", "FLIP without", "FLIP with", "ms without", "ms with", "ratio"], rows)
        heading = ["FLIP of --indirect", "seconds", "FLIP path traced", "samples", "seconds", "times as quick"]
        print_table(heading, [race_with_path_tracer(tealight, Path(folder))])


if __name__ == "__main__":
    main()
