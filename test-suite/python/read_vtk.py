"""Opens a .vtu or .pvtu file with ParaView's reader and prints what it holds as JSON."""

import json
import sys
from typing import Any

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import (
    vtkXMLPUnstructuredGridReader,
    vtkXMLUnstructuredGridReader,
)


def ranges(data: Any) -> dict[str, list[float]]:
    """The least and the greatest value of each component of each array, in turn."""
    arrays = [data.GetArray(i) for i in range(data.GetNumberOfArrays())]
    return {
        array.GetName(): [
            bound
            for component in range(array.GetNumberOfComponents())
            for bound in array.GetRange(component)
        ]
        for array in arrays
    }


def probes(grid: Any) -> list[list[float]]:
    """In each cell, a point between its nodes and then VTK's interpolant of u there."""
    points = vtk_to_numpy(grid.GetPoints().GetData())
    values = vtk_to_numpy(grid.GetPointData().GetArray("u")).reshape(len(points), -1)
    found = []
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        nodes = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
        weights = [0.0] * len(nodes)
        cell.InterpolateFunctions([0.13, 0.29, 0.41], weights)
        found.append([*(weights @ points[nodes]), *(weights @ values[nodes])])
    return found


def main(path: str) -> None:
    is_index = path.endswith(".pvtu")
    reader = (
        vtkXMLPUnstructuredGridReader() if is_index else vtkXMLUnstructuredGridReader()
    )
    reader.SetFileName(path)
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    grid = reader.GetOutput()
    measured = sizes.GetOutput().GetCellData()
    # Volumes are signed, so a cell with its corners in the wrong order shows in the sum.
    size = sum(vtk_to_numpy(measured.GetArray(n)).sum() for n in ("Area", "Volume"))
    summary = {"cells": grid.GetNumberOfCells(), "size": size}
    if grid.GetCell(0).IsLinear() == 0 and grid.GetPointData().HasArray("u"):
        summary["probes"] = probes(grid)
    print(
        json.dumps(summary | ranges(grid.GetPointData()) | ranges(grid.GetCellData()))
    )


if __name__ == "__main__":
    main(sys.argv[1])
