"""Write hills of 2,000,000 triangles as an OBJ file: terrain_obj.py OUT.obj"""

import sys

import numpy as np

CELLS = 1000
# Each wave's height, and its frequency and phase along x and along z.
WAVES = [(2, 0.11, 0, 0.13, np.pi / 2), (0.5, 0.9, 1, 0.7, 0), (0.06, 5.1, 0, 4.3, 0)]


def main() -> None:
    rows, columns = np.divmod(np.arange((CELLS + 1) ** 2), CELLS + 1)
    x, z = 200 * columns / CELLS - 100, 200 * rows / CELLS - 200
    y = np.sum([size * np.sin(kx * x + px) * np.sin(kz * z + pz) for size, kx, px, kz, pz in WAVES], axis=0)
    firsts = 1 + np.flatnonzero((rows < CELLS) & (columns < CELLS))
    triangles = firsts[:, None, None] + np.array([[0, CELLS + 1, 1], [1, CELLS + 1, CELLS + 2]])
    with open(sys.argv[1], "w") as file:
        np.savetxt(file, np.column_stack([x, y, z]), fmt="v %.4f %.4f %.4f", footer="s 1", comments="")
        np.savetxt(file, triangles.reshape(-1, 3), fmt="f %d %d %d")


if __name__ == "__main__":
    main()
