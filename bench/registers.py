"""What each feature costs in the fragment shader on AMD's compiler: registers.py TEALIGHT. See docs/performance.md."""

import os
import sys
import tempfile
from pathlib import Path

from measure import print_table, run

# RADV_FORCE_FAMILY makes Mesa's driver compile for a GPU that is not there. These are RDNA 2 and Polaris.
FAMILIES = ["navi21", "polaris10"]
STATISTICS = ["Instructions", "VGPRs", "Subgroups per SIMD"]

POINT_LIGHT = "type = 'point'"
SHADOW = "shadows = true"
GGX = "roughness = 0.5"
MAPS = "texture = 'builtin:textures/crate.png', normal_map = 'builtin:textures/smiley.png'"


def teapot_under(lights: list[str], material: str = "", render: str = "") -> str:
    """Return a scene file. Each argument holds the keys of a table."""
    light_tables = ", ".join(f"{{ {light} }}" for light in lights)
    return (
        f"render = {{ {render} }}\n"
        f"materials.glaze = {{ {material} }}\n"
        "objects = [{ mesh = 'teapot', material = 'glaze' }]\n"
        f"lights = [{light_tables}]\n"
    )


def scenes() -> dict[str, str]:
    kinds = ["point", "spot", "directional"]
    eight_lights = [f"type = '{kinds[index % len(kinds)]}'" for index in range(8)]
    return {
        "one point light": teapot_under([POINT_LIGHT]),
        "one point light, a texture and a normal map": teapot_under([POINT_LIGHT], MAPS),
        "one point light with a shadow": teapot_under([f"{POINT_LIGHT}, {SHADOW}"]),
        "one point light with a soft shadow": teapot_under([f"{POINT_LIGHT}, {SHADOW}, radius = 1"]),
        "one point light, and GGX": teapot_under([POINT_LIGHT], GGX),
        "one point light, GGX and an environment": teapot_under([POINT_LIGHT], GGX, "environment = 'sky'"),
        "one directional light with cascades": teapot_under([f"type = 'directional', {SHADOW}"]),
        "a loop over clustered point lights": teapot_under([f"{POINT_LIGHT}, range = 10"]),
        "eight unrolled lights of three kinds": teapot_under(eight_lights),
        "the same eight lights with shadows": teapot_under([f"{light}, {SHADOW}" for light in eight_lights]),
    }


def fragment_figures(tealight: str, scene: Path, *options: str) -> list[str]:
    """Return the lit pass's statistics for each family in turn."""
    figures = []
    for family in FAMILIES:
        os.environ["RADV_FORCE_FAMILY"] = family
        pipelines = run(tealight, "pipelines", scene, "--device", "RADV", "--json", *options).results
        (lit,) = (pipeline for pipeline in pipelines if "core/lit/per_fragment.frag" in pipeline["name"])
        (fragment,) = (stage for stage in lit["stages"] if stage["stage"] == "fragment")
        figures += [f"{fragment['statistics'][name]:,}" for name in STATISTICS]
    return figures


def main() -> None:
    tealight, rows = sys.argv[1], []
    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder, "scene.toml")
        for name, text in scenes().items():
            scene.write_text(text)
            rows.append([name, *fragment_figures(tealight, scene)])
        rows.append(["the last scene with `--plain-loop`", *fragment_figures(tealight, scene, "--plain-loop")])
    heading = [f"{family}: {name}" for family in FAMILIES for name in STATISTICS]
    print_table(["scene", *heading], rows)


if __name__ == "__main__":
    main()
