"""Time Tealight and both peers on the benchmark scenes, and write results.json: side_by_side.py TEALIGHT BEVY_PEER"""

import json
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

from measure import HERE, bench, filtered_psnr, print_table, run

# Rounds, and the OpenGL peer's frames in each. Tealight and OpenGL take turns, so that a slow spell hits both.
PLAN = {"fill": (5, 15), "lab": (5, 15), "crowd": (3, 1), "lights": (1, 1)}
OUR_FRAMES = 15


def ours(tealight: str, scene: Path, frames: int) -> dict[str, Any]:
    timed = bench(tealight, scene, frames)
    kept = {key: timed.results[key] for key in ("device", "first_frame_ms", "counters")}
    return {"tealight_ms": timed.frame_ms, "peak_mib": round(timed.peak_mib)} | kept


def compare(name: str, tealight: str, bevy: str, scratch: Path) -> dict[str, Any]:
    scene, (rounds, frames) = HERE / f"scenes/{name}.toml", PLAN[name]
    reference, picture = scratch / "reference.png", scratch / "tealight.png"
    opengl_ms, no_lod_ms, our_rounds = [], [], []
    for _ in range(rounds):
        opengl_ms.append(run(sys.executable, HERE / "opengl.py", scene, "-o", reference, "--frames", frames).frame_ms)
        no_lod_ms.append(bench(tealight, scene, max(frames, 2), "--no-lod").frame_ms)
        our_rounds.append(ours(tealight, scene, OUR_FRAMES))
    run(tealight, "render", scene, "-o", picture)
    return our_rounds[-1] | {
        "tealight_ms": round(median(one["tealight_ms"] for one in our_rounds), 3),
        "no_lod_ms": median(no_lod_ms),
        "opengl_ms": median(opengl_ms),
        "bevy_ms": run(bevy, scene, 3).frame_ms,
        "psnr_db": round(filtered_psnr(picture, reference), 1),
    }


def like_for_like(tealight: str, bevy: str, scratch: Path) -> dict[str, Any]:
    """Time the one scene whose shading Bevy shares. The PSNR is against Bevy's picture."""
    scene, theirs, picture = HERE / "scenes/ggx.toml", scratch / "bevy.png", scratch / "tealight.png"
    turns = [(bench(tealight, scene, 5, "--no-lod").frame_ms, run(bevy, scene, 3, theirs).frame_ms) for _ in range(3)]
    run(tealight, "render", scene, "--no-lod", "-o", picture)
    return ours(tealight, scene, OUR_FRAMES) | {
        "no_lod_ms": median(turn[0] for turn in turns),
        "bevy_ms": median(turn[1] for turn in turns),
        "psnr_db": round(filtered_psnr(picture, theirs), 1),
    }


def main() -> None:
    tealight, bevy = sys.argv[1:]
    results = {}
    for name in PLAN:
        print(f"timing {name}", file=sys.stderr)
        with tempfile.TemporaryDirectory() as scratch:
            results[name] = compare(name, tealight, bevy, Path(scratch))
    with tempfile.TemporaryDirectory() as scratch:
        results["ggx"] = like_for_like(tealight, bevy, Path(scratch))
    # Neither peer can draw these.
    for name in ("hall", "million"):
        results[name] = ours(tealight, HERE / f"scenes/{name}.toml", OUR_FRAMES)
    (HERE / "results.json").write_text(json.dumps(results, indent=2) + "\n")

    times = ["tealight_ms", "no_lod_ms", "opengl_ms", "bevy_ms", "psnr_db", "peak_mib", "first_frame_ms"]
    work = ["draws", "instances", "triangles", "lights_evaluated_per_pixel", "lights_reaching_per_pixel"]
    for keys in (times, work):
        figures = {name: result | result["counters"] for name, result in results.items()}
        print_table(
            ["scene", *keys], [[name, *(str(row.get(key, "")) for key in keys)] for name, row in figures.items()]
        )


if __name__ == "__main__":
    main()
