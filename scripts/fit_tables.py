#!/usr/bin/env python3
"""Write assets/data/brdf-tables.csv, which rectangular lights and layered materials read. Needs NumPy.

Each row is for one roughness and one N.V. It holds a linearly transformed cosine (LTC; Heitz, Dupuy, Hill and Neubelt,
2016) that is fitted to the GGX lobe, and the albedos of that lobe and of the sheen lobe.
Here the normal is +Z, and V lies in the XZ plane with X positive.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

OUTPUT = Path(__file__).resolve().parent.parent / "assets/data/brdf-tables.csv"
SIDE = 32
# These are the shaders' lower bounds.
LEAST_ALPHA = 0.002
LEAST_SHEEN_ROUGHNESS = 0.07
LEAST_N_DOT_V = 0.001
FIT_SAMPLES = 512
ALBEDO_SAMPLES = 32768
SEARCH_STEPS = 60


def normalized(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def even_points(count: int) -> tuple[Array, Array]:
    """A Fibonacci lattice, as numbers from 0 to 1 and as angles."""
    index = np.arange(count, dtype=np.float64)
    return (index + 0.5) / count, index * np.pi * (3 - np.sqrt(5))


def smith_root(cosine: Array | float, alpha: float) -> Array:
    return np.asarray(np.sqrt(alpha**2 + (1 - alpha**2) * np.square(cosine)))


class Lobe:
    """Directions L that are drawn from GGX's visible normals (Dupuy and Benyoub, 2023), each with its weight."""

    def __init__(self, to_eye: Array, alpha: float, count: int) -> None:
        stretch = np.array([alpha, alpha, 1])
        stretched_eye = normalized(to_eye * stretch)
        share, angle = even_points(count)
        z = (1 - share) * (1 + stretched_eye[2]) - stretched_eye[2]
        ring = np.sqrt(1 - z * z)
        on_cap = np.stack([ring * np.cos(angle), ring * np.sin(angle), z], axis=-1)
        halfway = normalized((on_cap + stretched_eye) * stretch)

        v_dot_h = halfway @ to_eye
        self.to_light: Array = 2 * v_dot_h[:, None] * halfway - to_eye
        n_dot_l, n_dot_v = np.maximum(self.to_light[:, 2], 0), to_eye[2]
        distribution = alpha**2 / (np.pi * (halfway[:, 2] ** 2 * (alpha**2 - 1) + 1) ** 2)
        visibility = 0.5 / (n_dot_l * smith_root(n_dot_v, alpha) + n_dot_v * smith_root(n_dot_l, alpha))
        self.density: Array = distribution / (2 * (n_dot_v + smith_root(n_dot_v, alpha)))
        self.weight: Array = distribution * visibility * n_dot_l / self.density
        self.fresnel: Array = (1 - v_dot_h) ** 5


def ltc_density(parameters: Array, directions: Array, alpha: float, n_dot_v: float) -> Array:
    """For each row of `parameters`, at each direction in the lobe's own frame. The shader's `ggx_lobe` is the same."""
    log_along, log_across, shift, tilt = (column[:, None] for column in parameters.T)
    along = np.exp(log_along) / alpha
    across = np.exp(log_across) / (alpha * (n_dot_v + alpha * (1 - n_dot_v)))
    x, y, z = directions.T
    new_x, new_y, new_z = along * x + shift * z, across * y, tilt * x + z
    determinant = np.abs(across * (along - shift * tilt))
    return np.asarray(np.maximum(new_z, 0) / np.pi * determinant / (new_x**2 + new_y**2 + new_z**2) ** 2)


def fit(to_eye: Array, alpha: float, start: Array) -> Array:
    """The LTC that overlaps the lobe most, by the Bhattacharyya coefficient. It is found by a compass search."""
    lobe = Lobe(to_eye, alpha, FIT_SAMPLES)
    mirrored = to_eye * [-1, 1, 1]
    z_axis = normalized(mirrored + alpha * (np.array([0, 0, 1]) - mirrored))
    frame = np.array([np.cross([0, 1, 0], z_axis), [0, 1, 0], z_axis])
    directions = lobe.to_light @ frame.T

    moves = np.concatenate([np.zeros((1, 4)), np.eye(4), -np.eye(4)])
    best, step = start, 0.1
    for _ in range(SEARCH_STEPS):
        trials = best + step * moves
        overlaps = np.sqrt(ltc_density(trials, directions, alpha, to_eye[2]) * lobe.weight / lobe.density).sum(axis=1)
        # A narrow lobe hardly depends on the tilt. This keeps it from wandering, so that neighbours can be blended.
        winner = int(np.argmax(np.log(overlaps) - 1e-3 * trials[:, 3] ** 2))
        best = trials[winner]
        if winner == 0:
            step /= 2
    return best


def ggx_albedo(to_eye: Array, alpha: float) -> list[float]:
    """The lobe's integral is f0 times the first of these, plus the second."""
    lobe = Lobe(to_eye, alpha, ALBEDO_SAMPLES)
    return [float(np.mean(lobe.weight * (1 - lobe.fresnel))), float(np.mean(lobe.weight * lobe.fresnel))]


def sheen_lambda(cosine: Array, alpha: float) -> Array:
    """Conty Estevez and Kulla's fit (2017), with the figures that KHR_materials_sheen gives."""
    rough = np.array([21.5473, 3.82987, 0.19823, -1.97760, -4.32054])
    smooth = np.array([25.3245, 3.32435, 0.16801, -1.27393, -4.85967])
    a, b, c, d, e = rough + (smooth - rough) * (1 - alpha) ** 2

    def curve(x: Array | float) -> Array:
        return np.asarray(a / (1 + b * x**c) + d * x + e)

    return np.exp(np.where(cosine < 0.5, curve(cosine), 2 * curve(0.5) - curve(1 - cosine)))


def sheen_albedo(to_eye: Array, roughness: float) -> float:
    alpha = max(roughness, LEAST_SHEEN_ROUGHNESS) ** 2
    share, angle = even_points(ALBEDO_SAMPLES)
    # The directions crowd towards the horizon, where the lobe is.
    n_dot_l, density = share**2, 1 / (4 * np.pi * share)
    ring = np.sqrt(1 - n_dot_l**2)
    halfway = normalized(np.stack([ring * np.cos(angle), ring * np.sin(angle), n_dot_l], axis=-1) + to_eye)
    distribution = (2 + 1 / alpha) * np.maximum(1 - halfway[:, 2] ** 2, 0) ** (0.5 / alpha) / (2 * np.pi)
    hidden = sheen_lambda(to_eye[2:], alpha) + sheen_lambda(n_dot_l, alpha)
    return float(np.mean(distribution / ((1 + hidden) * 4 * to_eye[2]) / density))


def rows_for(roughness: float) -> list[list[float]]:
    """By the square root of N.V, from 0 to 1."""
    alpha = max(roughness**2, LEAST_ALPHA)
    rows = []
    # Each fit starts from its neighbour's, and the first is the easiest: V is the normal.
    parameters = np.array([-0.5, -0.5, 0, 0])
    for root in np.linspace(1, 0, SIDE):
        n_dot_v = max(root**2, LEAST_N_DOT_V)
        to_eye = np.array([np.sqrt(1 - n_dot_v**2), 0, n_dot_v])
        parameters = fit(to_eye, alpha, parameters)
        if n_dot_v == 1:
            # Seen from straight above, the lobe is round.
            parameters = np.array([parameters[:2].mean(), parameters[:2].mean(), 0, 0])
        rows.append([*parameters, *ggx_albedo(to_eye, alpha), sheen_albedo(to_eye, roughness)])
    return rows[::-1]


def main() -> None:
    lines = ["log_along,log_across,shift,tilt,ggx_scale,ggx_bias,sheen_albedo"]
    for roughness in np.linspace(0, 1, SIDE):
        lines += [",".join(f"{number:.4f}" for number in row) for row in rows_for(float(roughness))]
    OUTPUT.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
