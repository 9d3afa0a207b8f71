"""Draw docs/images/performance.png from results.json."""

import json

from matplotlib.figure import Figure
from measure import HERE

BARS = [
    ("tealight_ms", "Tealight", "#e08a1e"),
    ("no_lod_ms", "Tealight --no-lod", "#f3cf9b"),
    ("opengl_ms", "plain OpenGL", "#5586a4"),
    ("bevy_ms", "Bevy 0.19", "#8a8a8a"),
]


def main() -> None:
    results = json.loads((HERE / "results.json").read_text())
    figure = Figure(figsize=(9, 5.5), layout="constrained")
    axes = figure.subplots()
    for place, (key, label, color) in enumerate(BARS):
        rows = [
            (row + 0.21 * (place - 1.5), result[key]) for row, result in enumerate(results.values()) if key in result
        ]
        bars = axes.barh([row for row, _ in rows], [ms for _, ms in rows], 0.2, label=label, color=color)
        axes.bar_label(bars, fmt="{:,.0f}", padding=3, fontsize=8)
    axes.set_yticks(range(len(results)), list(results))
    axes.set_ylim(len(results) - 0.5, -0.5)
    axes.set_xscale("log")
    axes.set_xlim(10, 3e5)
    axes.set_xlabel("milliseconds a frame (log scale; shorter is faster)")
    axes.set_title(f"1280 x 720, four samples, on a software driver: {results['fill']['device']}", fontsize=10)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="upper right", frameon=False)
    figure.savefig(HERE.parent / "docs/images/performance.png", dpi=100)


if __name__ == "__main__":
    main()
