"""Opens each fields.pvd in ParaView, and prints as JSON its cells, volume and integral of water content at each time."""
import json
import sys

from paraview import servermanager, simple

found = []
for path in sys.argv[1:]:
    fields = simple.OpenDataFile(path)
    integrals = simple.IntegrateVariables(Input=fields)
    numbers = []
    for time in fields.TimestepValues:
        integrals.UpdatePipeline(time)
        sums = servermanager.Fetch(integrals)
        numbers.append([
            fields.GetDataInformation().GetNumberOfCells(),
            sums.GetCellData().GetArray("Volume").GetValue(0),
            sums.GetPointData().GetArray("water_content").GetValue(0),
        ])
    found.append(numbers)
print(json.dumps(found))
