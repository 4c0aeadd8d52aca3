"""Writes Voronoi cells of the unit square and cube in each way that VTK and meshio do."""

import itertools
from typing import Any, TypeAlias

import meshio
import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Voronoi
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkIdList, vtkPoints
from vtkmodules.vtkCommonDataModel import (
    VTK_POLYGON,
    VTK_POLYHEDRON,
    vtkUnstructuredGrid,
)
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

Points: TypeAlias = NDArray[np.float64]
Cell = list[list[int]]


def around(points: Points, loop: list[int]) -> list[int]:
    """The corners of a plane convex polygon in their order, in either direction."""
    arms = points[loop] - points[loop].mean(axis=0)
    axes = np.linalg.svd(arms)[2]
    return [loop[i] for i in np.argsort(np.arctan2(arms @ axes[0], arms @ axes[1]))]


def voronoi(dimension: int, count: int) -> tuple[Points, list[Cell]]:
    """Mirror images of the seeds make the cells end at the sides of the box."""
    seeds = np.random.default_rng(1).random((count, dimension))
    images = [seeds]
    for axis, side in itertools.product(range(dimension), (0, 2)):
        images.append(seeds.copy())
        images[-1][:, axis] = side - seeds[:, axis]
    diagram = Voronoi(np.vstack(images))
    points = np.zeros((len(diagram.vertices), 3))
    points[:, :dimension] = np.round(diagram.vertices, 13)
    if dimension == 2:
        regions = [diagram.regions[region] for region in diagram.point_region[:count]]
        return points, [[around(points, region)] for region in regions]
    cells: list[Cell] = [[] for _ in range(count)]
    for pair, face in zip(diagram.ridge_points, diagram.ridge_vertices):
        for seed in pair[pair < count]:
            cells[seed].append(around(points, face))
    return points, cells


def regions(points: Points, cells: list[Cell]) -> list[int]:
    return [7 if points[cell[0][0], 0] < 0.5 else 9 for cell in cells]


def grid(points: Points, cells: list[Cell]) -> Any:
    made = vtkUnstructuredGrid()
    made.SetPoints(vtkPoints())
    made.GetPoints().SetData(numpy_to_vtk(points, deep=True))
    for cell in cells:
        stream = [len(cell), *itertools.chain(*([len(face), *face] for face in cell))]
        ids = vtkIdList()
        for number in cell[0] if len(cell) == 1 else stream:
            ids.InsertNextId(number)
        made.InsertNextCell(VTK_POLYGON if len(cell) == 1 else VTK_POLYHEDRON, ids)
    tags = numpy_to_vtk(np.array(regions(points, cells), np.int32), deep=True)
    tags.SetName("region")
    made.GetCellData().AddArray(tags)
    return made


def write_by_vtk(stem: str, made: Any) -> None:
    ways = {
        "ascii": ["SetDataModeToAscii"],
        "inline": ["SetDataModeToBinary", "SetCompressorTypeToNone"],
        "inline-zlib": ["SetDataModeToBinary", "SetHeaderTypeToUInt64"],
        "appended": ["SetCompressorTypeToNone", "SetIdTypeToInt32"],
        "appended-zlib": ["SetByteOrderToBigEndian"],
        "raw": ["EncodeAppendedDataOff", "SetCompressorTypeToNone"],
        "raw-zlib": ["EncodeAppendedDataOff"],
        "lz4": ["SetCompressorTypeToLZ4"],
    }
    for way, settings in ways.items():
        writer = vtkXMLUnstructuredGridWriter()
        writer.SetInputData(made)
        writer.SetFileName(f"{stem}-{way}.vtu")
        writer.SetBlockSize(512)
        for setting in settings:
            getattr(writer, setting)()
        writer.Write()


def main() -> None:
    plane, polygons = voronoi(2, 300)
    write_by_vtk("polygons", grid(plane, polygons))
    write_by_vtk("polyhedra", grid(*voronoi(3, 150)))
    meshio.write_points_cells(
        "polygons-meshio.vtu",
        plane,
        [("polygon", np.array(cell)) for cell in polygons],
        cell_data={"region": [[tag] for tag in regions(plane, polygons)]},
    )


if __name__ == "__main__":
    main()
