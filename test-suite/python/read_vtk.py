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
    print(
        json.dumps(summary | ranges(grid.GetPointData()) | ranges(grid.GetCellData()))
    )


if __name__ == "__main__":
    main(sys.argv[1])
