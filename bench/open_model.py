"""Time Tealight and f3d on a textured glTF model: open_model.py TEALIGHT [MODEL EYE TARGET]

EYE and TARGET are each X,Y,Z. Without a model, the hall scene is written as one.
"""

import json
import sys
import tempfile
from pathlib import Path
from statistics import median

import hall_glb
from measure import HERE, Run, bench, print_table, run

ROUNDS = 3
FRAMES = 5


def write_scene(path: Path, model: Path, eye: str, target: str) -> None:
    path.write_text(
        "version = 1\n"
        f"camera = {{ position = [{eye}], target = [{target}], fov = 60 }}\n"
        'render = { environment = "studio", tone_map = "neutral" }\n'
        f"objects = [{{ mesh = {json.dumps(str(model.resolve()), ensure_ascii=False)} }}]\n"
    )


def compare(tealight: str, scene: Path, picture: Path) -> None:
    def f3d(frames: int, *options: str) -> Run:
        return run(sys.executable, HERE / "f3d_peer.py", scene, picture, frames, *options)

    def one_round() -> dict[str, tuple[Run, Run]]:
        """For each program: a run that writes the first picture, and one that times frames."""
        return {
            "Tealight": (run(tealight, "render", scene, "-o", picture), bench(tealight, scene, FRAMES)),
            "f3d": (f3d(0), f3d(FRAMES)),
            "f3d with an environment": (f3d(0, "--environment"), f3d(FRAMES, "--environment")),
        }

    # The programs take turns, so that a slow spell hits them all.
    rounds = [one_round() for _ in range(ROUNDS)]
    rows = []
    for program in rounds[0]:
        first_picture = median(turns[program][0].seconds for turns in rounds)
        frame_ms = median(turns[program][1].frame_ms for turns in rounds)
        rows.append([program, f"{first_picture:.1f}", f"{frame_ms:,.0f}", f"{rounds[-1][program][0].peak_mib:,.0f}"])
    print_table(["program", "first picture, s", "frame, ms", "peak MiB"], rows)


def main() -> None:
    tealight, *given = sys.argv[1:]
    if len(given) not in (0, 3):
        raise SystemExit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        model, eye, target = given or (str(scratch / "hall.glb"), "0.6, 1.7, 14", "0, 2, -20")
        if not given:
            hall_glb.write(Path(model))
        write_scene(scratch / "scene.toml", Path(model), eye, target)
        compare(tealight, scratch / "scene.toml", scratch / "picture.png")


if __name__ == "__main__":
    main()
