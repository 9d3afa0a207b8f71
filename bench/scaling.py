"""How time and memory grow with the input: scaling.py TEALIGHT TOBJ_PEER"""

import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from measure import HERE, bench, print_table, run


def edited(name: str, *changes: tuple[str, str]) -> str:
    text = (HERE / f"scenes/{name}.toml").read_text()
    for old, new in changes:
        assert old in text, old
        text = text.replace(old, new)
    return text


def field(is_separate: bool) -> str:
    """Return the crowd scene with 10,000 spinning teapots: as one grid, or as objects in 100 materials."""
    grid = "grid = { count = [100, 1, 100], step = [4, 0, 4] }"
    text = edited(
        "crowd", ("[-126, 0, -252]", "[-198, 0, -396]"), ("grid = { count = [64, 1, 64], step = [4, 0, 4] }", grid)
    )
    if not is_separate:
        return text
    materials = (f"[materials.m{i}]\ncolor = [{i / 100}, 0.35, 1]\ndouble_sided = false\n" for i in range(100))
    objects = (
        f"[[objects]]\nmesh = 'teapot.obj'\nmaterial = 'm{i * 37 % 101 % 100}'\nspin = {{ speed = 20 }}\n"
        f"position = [{-198 + 4 * (i % 100)}, 0, {-396 + 4 * (i // 100)}]\n"
        for i in range(1, 10_000)
    )
    return text.replace(grid, "") + "".join(materials) + "".join(objects)


def frames(tealight: str, scratch: Path) -> None:
    shutil.copy(HERE / "scenes/teapot.obj", scratch)
    wider_crowd = [
        ("[64, 1, 64]", "[202, 1, 203]"),
        ("[-126, 0, -252]", "[-402, 0, -808]"),
        ("far = 500", "far = 1000"),
    ]
    denser_lights = [("[32, 1, 32], step = [2, 0, 2]", "[101, 1, 101], step = [0.62, 0, 0.62]")]
    scenes = {
        "crowd": edited("crowd"),
        "crowd, 10 times the instances": edited("crowd", *wider_crowd),
        "lights": edited("lights"),
        "lights, 10 times the lights in the same space": edited("lights", *denser_lights),
        "10,000 teapots in one grid": field(False),
        "10,000 objects in 100 materials": field(True),
    }
    rows = []
    for name, text in scenes.items():
        (scratch / "scene.toml").write_text(text)
        results = bench(tealight, scratch / "scene.toml", 9).results
        times = [results["frame_ms"]["median"], sum(results["cpu_ms"].values()), results["first_frame_ms"]]
        work = [results["counters"][key] for key in ("draws", "instances", "lights_evaluated_per_pixel")]
        rows.append([name, *(f"{ms:,.1f}" for ms in times), *(f"{count:,.0f}" for count in work)])
    print_table(["scene", "frame ms", "CPU ms", "first frame ms", "draws", "instances", "lights a pixel"], rows)


def loading(tealight: str, tobj: str, scratch: Path) -> None:
    model, rows = scratch / "large.obj", []
    for segments, rounds in ((125, 5), (396, 1)):
        # In a process of its own, since a child's peak memory starts from its parent's.
        run(sys.executable, HERE / "teapot_obj.py", model, segments)
        turns = [(run(tobj, model), run(tealight, "render", model, "-o", scratch / "out.png")) for _ in range(rounds)]
        bare, ours = (median(turn[side].seconds for turn in turns) for side in (0, 1))
        triangles, peak = int(turns[0][0].output), turns[-1][1].peak_mib
        rows.append([f"{triangles:,}", f"{bare:.2f}", f"{ours:.2f}", f"{ours / bare:.1f}", f"{peak:,.0f}"])
    print_table(["triangles", "tobj alone, s", "tealight render, s", "ratio", "peak MiB"], rows)


def formats(tealight: str, scratch: Path) -> None:
    for script in ("teapot_obj.py", "binary_models.py"):
        run(sys.executable, HERE / script, scratch / "large.obj", 125)
    kinds = ("obj", "glb", "ply", "stl")
    rounds = [
        [run(tealight, "render", scratch / f"large.{kind}", "-o", scratch / "out.png") for kind in kinds]
        for _ in range(7)
    ]
    seconds = [median(turn.seconds for turn in turns) for turns in zip(*rounds, strict=True)]
    rows = [
        [kind, f"{time:.2f}", f"{seconds[0] / time:.1f}", f"{last.peak_mib:,.0f}"]
        for kind, time, last in zip(kinds, seconds, rounds[-1], strict=True)
    ]
    print_table(["format", "tealight render, s", "times as fast as OBJ", "peak MiB"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        frames(sys.argv[1], Path(folder))
        formats(sys.argv[1], Path(folder))
        loading(sys.argv[1], sys.argv[2], Path(folder))
