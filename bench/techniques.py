"""Time each technique on its scene, switched on and off: techniques.py TEALIGHT"""

import sys
import tempfile
from pathlib import Path
from statistics import median

from measure import HERE, bench, filtered_psnr, print_table, run

# Each scene's switches for the plain way, and the counter that the technique brings down.
SCENES = {
    "endless": (["--exact-lights"], "lights_evaluated_per_pixel"),
    "block": (["--no-occlusion"], "instances"),
    "wall": (["--no-occlusion"], "instances"),
    "terrain": (["--no-lod", "--no-cull"], "triangles"),
}
ROUNDS = 3


def row(tealight: str, name: str, scratch: Path) -> list[str]:
    scene, fill, (switches, counter) = HERE / f"scenes/{name}.toml", HERE / "scenes/fill.toml", SCENES[name]
    # Each is timed beside a fill, so that a slow spell hits both.
    turns = [(bench(tealight, scene, 3), bench(tealight, fill, 9).frame_ms) for _ in range(ROUNDS)]
    plain = bench(tealight, scene, 1, *switches)
    fills = [median(fast.frame_ms / fill_ms for fast, fill_ms in turns), plain.frame_ms / turns[-1][1]]
    counts = [timed.results["counters"][counter] for timed in (turns[-1][0], plain)]
    # A third frame, since occlusion culling learns from those before.
    for picture, options in (("fast", []), ("plain", switches)):
        frames = ["--frames", 3] if "--no-occlusion" in switches else ["--frames", 1]
        run(tealight, "render", scene, *frames, *options, "-o", scratch / f"{name}-{picture}.png")
    psnr = filtered_psnr(*(max(scratch.glob(f"{name}-{picture}*")) for picture in ("fast", "plain")))
    return [
        name,
        " ".join(switches),
        *(f"{x:.1f}" for x in fills),
        counter,
        *(f"{x:,.0f}" for x in counts),
        f"{psnr:.1f}",
    ]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        rows = [row(sys.argv[1], name, Path(folder)) for name in SCENES]
    print_table(["scene", "off", "fills", "fills off", "counter", "on", "off", "PSNR"], rows)
