"""Draws plume.png from the results of cases/bovenistier/kcl.yaml, with VTK.

usage: xvfb-run python3 render_plume.py kcl-results/fields_00003.vtu plume.png
"""
import sys

import vtk


def surface(source: vtk.vtkAlgorithm, field: str, level: float) -> vtk.vtkContourFilter:
    contour = vtk.vtkContourFilter()
    contour.SetInputConnection(source.GetOutputPort())
    contour.SetInputArrayToProcess(0, 0, 0, vtk.vtkDataObject.FIELD_ASSOCIATION_POINTS, field)
    contour.SetValue(0, level)
    return contour


def show(source: vtk.vtkAlgorithm, colour: tuple[float, float, float], opacity: float = 1) -> None:
    mapper, actor = vtk.vtkDataSetMapper(), vtk.vtkActor()
    mapper.SetInputConnection(source.GetOutputPort())
    mapper.ScalarVisibilityOff()
    actor.SetMapper(mapper)
    actor.GetProperty().SetColor(colour)
    actor.GetProperty().SetOpacity(opacity)
    actor.GetProperty().SetAmbient(0.35)
    actor.GetProperty().SetDiffuse(0.7)
    renderer.AddActor(actor)


def well(x: float, foot: float) -> vtk.vtkTubeFilter:
    line, tube = vtk.vtkLineSource(), vtk.vtkTubeFilter()
    line.SetPoint1(x, 0, foot)
    line.SetPoint2(x, 0, 36)
    tube.SetInputConnection(line.GetOutputPort())
    tube.SetRadius(0.1)
    tube.SetNumberOfSides(16)
    return tube


def label(text: str, x: int, y: int, colour: tuple[float, float, float]) -> None:
    actor = vtk.vtkTextActor()
    actor.SetInput(text)
    actor.SetPosition(x, y)
    actor.GetTextProperty().SetFontSize(20)
    actor.GetTextProperty().SetColor(colour)
    renderer.AddActor(actor)


BLACK, BLUE = (0.1, 0.1, 0.1), (0.15, 0.4, 0.75)
renderer, reader = vtk.vtkRenderer(), vtk.vtkXMLUnstructuredGridReader()
reader.SetFileName(sys.argv[1])
near = vtk.vtkExtractUnstructuredGrid()
near.SetInputConnection(reader.GetOutputPort())
near.SetExtent(-6, 19, -9, 9, 0, 50)
show(surface(near, "pressure_head", 0), BLUE, 0.3)
show(well(0, 16), BLACK)
show(well(11.5, 31), BLACK)
for row, (level, shade, alpha) in enumerate([(30000, (0.65, 0.05, 0.1), 1), (5000, (0.9, 0.4, 0.1), 0.3), (500, (0.8, 0.65, 0.1), 0.25)]):
    show(surface(reader, "chloride", level), shade, alpha)
    label(f"{level / 1000:g} g/L", 24, 430 - 28 * row, shade)
label("KCl after 12 h", 24, 462, BLACK)
label("water table", 24, 190, BLUE)
label("pumped well", 190, 462, BLACK)
label("injection", 620, 462, BLACK)

camera = renderer.GetActiveCamera()
camera.SetPosition(2, -44, 35)
camera.SetFocalPoint(5, 0, 25.5)
camera.SetViewUp(0, 0, 1)
renderer.SetBackground(1, 1, 1)
renderer.ResetCameraClippingRange()
window, image, writer = vtk.vtkRenderWindow(), vtk.vtkWindowToImageFilter(), vtk.vtkPNGWriter()
window.SetSize(900, 520)
window.AddRenderer(renderer)
window.Render()
image.SetInput(window)
writer.SetInputConnection(image.GetOutputPort())
writer.SetFileName(sys.argv[2])
writer.Write()
