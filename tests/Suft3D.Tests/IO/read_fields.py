"""Opens the last file of a fields.pvd with VTK's own reader, and prints what it found as JSON."""
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

collection = Path(sys.argv[1])
sets = list(ElementTree.parse(collection).iter("DataSet"))
reader = vtkXMLUnstructuredGridReader()
reader.SetFileName(str(collection.parent / sets[-1].attrib["file"]))
sizes = vtkCellSizeFilter()
sizes.SetInputConnection(reader.GetOutputPort())
sizes.Update()
grid = sizes.GetOutput()
points, volumes = grid.GetPointData(), grid.GetCellData().GetArray("Volume")
print(json.dumps({
    "times": [float(entry.attrib["timestep"]) for entry in sets],
    "bounds": grid.GetBounds(),
    "volumes": [volumes.GetValue(cell) for cell in range(grid.GetNumberOfCells())],
    "materials": grid.GetCellData().GetArray("material").GetRange(),
    "ranges": {points.GetArrayName(k): points.GetArray(k).GetRange() for k in range(points.GetNumberOfArrays())},
}))
