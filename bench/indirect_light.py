"""Times indirect light in real time, and measures its error: indirect_light.py TEALIGHT. See docs/performance.md."""

import json
import sys
import tempfile
from pathlib import Path
from statistics import median
from string import Template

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
CHANGES = Template("""
camera = { position = [0, 3, 6], target = [0, 0, 0], far = 50 }
render.reflections = true
materials.mirror = { metallic = 1, roughness = 0 }
objects = [
    { mesh = "cube", scale = 0.2, grid = { count = [$side, 1, $side], step = [1, 0, -1] } },
    { mesh = "teapot", material = "mirror", spin.speed = $spin },
]
lights = [{ type = "point", position = [0, 4, 2], color = [1, 0.5, 0.2], color_spin.speed = $color_spin }]
""")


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


def race_with_path_tracer(tealight: str, folder: Path) -> list[list[str]]:
    """Time three ways to a whole `render` of the box, and measure the error of each."""
    scene, truth, picture = HERE / "scenes" / "box.toml", folder / "truth.png", folder / "picture.png"
    run(tealight, "render", scene, "--path-trace", "--samples", 128, "--first-sample", 4096, "-o", truth)
    rows = []
    for options in ("--indirect", "--path-trace --samples 16", "--path-trace --samples 16 --denoise"):
        seconds = run(tealight, "render", scene, *options.split(), "-o", picture).seconds
        rows.append([options, f"{seconds:.1f}", f"{error(truth, picture):.3f}"])
    return rows


def cost_of_changes(tealight: str, folder: Path) -> list[list[str]]:
    """Time the CPU's steps in a frame with reflections, where one thing changes among many still instances."""
    rows = []
    for side in (317, 1000):
        row = [f"{side * side:,}"]
        for spin, color_spin in ((0, 90), (90, 0)):
            scene = folder / "changes.toml"
            scene.write_text(CHANGES.substitute(side=side, spin=spin, color_spin=color_spin))
            steps = json.loads(run(tealight, "bench", scene, "--size", "64x48", "--json").output)["cpu_ms"]
            row.append(f"{sum(steps.values()):.2f}")
        rows.append(row)
    return rows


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
        print_table(["options", "seconds", "FLIP"], race_with_path_tracer(tealight, Path(folder)))
        print_table(["instances", "a light's colour", "one object"], cost_of_changes(tealight, Path(folder)))


if __name__ == "__main__":
    main()
