#!/usr/bin/env python3
"""Draws the nodal function u and the triangles of some .vtu files, side by side."""

import argparse

import matplotlib.pyplot as plt
import meshio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture")
    parser.add_argument("grids", nargs="+")
    arguments = parser.parse_args()
    count = len(arguments.grids)
    figure, plots = plt.subplots(1, count, figsize=(5 * count, 2.9), squeeze=False)
    for plot, path in zip(plots[0], arguments.grids):
        grid = meshio.read(path)
        shape = (*grid.points.T[:2], grid.cells_dict["triangle"])
        plot.tripcolor(*shape, grid.point_data["u"], shading="gouraud", cmap="YlOrRd")
        plot.triplot(*shape, color="black", linewidth=0.15)
        plot.set(title=f"{len(grid.points):,} unknowns", aspect="equal")
        plot.axis("off")
    figure.tight_layout()
    figure.savefig(arguments.picture, dpi=110)


if __name__ == "__main__":
    main()
