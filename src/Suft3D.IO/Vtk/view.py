"""Opens the results in this folder in ParaView: a slice, the water table, the wells and the plume.

    paraview --script=view.py
    pvpython view.py picture.png
"""
import inspect
import json
import math
import sys
from pathlib import Path

from paraview import simple

MODEL = json.loads("SETTINGS")
SCRIPT = Path(inspect.getfile(lambda: None)).resolve()
# ParaView's window runs a script as bare text, with no path. The results are then where they were written, or else in the working folder.
FOLDER = SCRIPT.parent if SCRIPT.name == "view.py" else Path(MODEL["folder"]) if Path(MODEL["folder"]).is_dir() else Path.cwd()
BLACK, BLUE = [0.1, 0.1, 0.1], [0.0, 0.31, 0.82]
RAMP = [(0.99, 0.97, 0.91), (0.97, 0.86, 0.55), (0.94, 0.63, 0.25), (0.85, 0.31, 0.19), (0.6, 0.11, 0.25), (0.25, 0.03, 0.19)]


def show(source: object, colour: "list[float] | None" = None, **style: object) -> object:
    """Shows a source in one colour, or else by the field."""
    display = simple.Show(source, view)
    display.Scale = [1, 1, stretch]
    if colour is None:
        display.ColorArrayName, display.LookupTable = ["POINTS", field], shades
    else:
        display.ColorArrayName, display.AmbientColor, display.DiffuseColor = ["POINTS", ""], colour, colour
    for name, value in style.items():
        setattr(display, name, value)
    return display


def contour(name: str, source: object, array: str, levels: "list[float]") -> object:
    return simple.Contour(registrationName=name, Input=source, ContourBy=["POINTS", array], Isosurfaces=levels, ComputeScalars=1)


def plain(text: str) -> str:
    """ParaView would read dollar signs as mathematics, and braces as fields to fill in."""
    return text.translate({ord("$"): " ", ord("{"): "(", ord("}"): ")", ord("|"): "/"})


def range_at(time: float) -> "tuple[float, float]":
    fields.UpdatePipeline(time)
    return fields.PointData[field].GetRange()


field, dimension = MODEL["field"], MODEL["dimension"]
fields = simple.PVDReader(registrationName="fields", FileName=str(FOLDER / "fields.pvd"))
view, scene = simple.GetActiveViewOrCreate("RenderView"), simple.GetAnimationScene()
view.UseColorPaletteForBackground, view.Background, view.OrientationAxesLabelColor = 0, [1, 1, 1], BLACK
scene.UpdateAnimationUsingDataTimeSteps()

# The view opens on the last of a few times at which the field still has a hundredth of its strength.
# A slug at time 0 is one node and no plume, so that time is shown only if no later one has anything.
times = list(fields.TimestepValues) or [0]
ranges = {time: range_at(time) for time in {*times[:4], *times[::-1][:: 1 + len(times) // 8]}}
strengths = {time: high - low for time, (low, high) in ranges.items()}
later = {time: strength for time, strength in strengths.items() if time > times[0] and strength > 1e-9 * strengths[times[0]]} or strengths
now = max(time for time, strength in later.items() if strength >= 0.01 * max(later.values()))
scene.AnimationTime = view.ViewTime = now
low, high = range_at(now)
high = max(high, low + 1e-9 * abs(low) + 1e-30)
is_plume = MODEL["is_solute"] and low < 0.01 * high
levels = [high * 1000 ** (step / 5 - 1) if is_plume else low + (high - low) * step / 5 for step in range(6)]
shades = simple.GetColorTransferFunction(field)
shades.AutomaticRescaleRangeMode, shades.ColorSpace = "Never", "RGB"
shades.RGBPoints = [number for level, colour in zip(levels, RAMP) for number in (level, *colour)]
shades.UseLogScale = int(is_plume)

bounds = fields.GetDataInformation().GetBounds()
centre, size = [(bounds[2 * k] + bounds[2 * k + 1]) / 2 for k in range(3)], math.dist(bounds[::2], bounds[1::2])
# A thin model's height is exaggerated by 2, 5 or 10 times a power of ten, to at most a quarter of its width.
room = 0.25 * math.dist(bounds[:4:2], bounds[1:4:2]) / max(bounds[5] - bounds[4], 1e-9 * size) if dimension > 1 else 1
stretch = max(factor * 10**power for power in range(7) for factor in (1, 2, 5) if factor * 10**power <= max(room, 1))
ground = fields
if MODEL["fractures"] is not None:
    ground = simple.Threshold(registrationName="rock", Input=fields, Scalars=["CELLS", "material"], LowerThreshold=0, UpperThreshold=MODEL["fractures"] - 1)
    cracks = simple.Threshold(registrationName="fractures", Input=fields, Scalars=["CELLS", "material"], LowerThreshold=MODEL["fractures"], UpperThreshold=1e9)
    show(cracks, [0.5, 0.5, 0.5], Opacity=0.2, LineWidth=2)
if MODEL["pipes"] is not None:
    pipes = simple.Threshold(registrationName="pipes", Input=fields, Scalars=["CELLS", "material"], LowerThreshold=MODEL["pipes"], UpperThreshold=1e9)
    show(pipes, BLACK, LineWidth=4)

normal, section = MODEL["normal"], ground
if dimension == 3:
    section = simple.Slice(registrationName="slice", Input=ground)
    # The slice stands a little behind its wells and out of any fracture, unless the mesh ends there.
    depth = sum(abs(across) * (bounds[2 * k + 1] - bounds[2 * k]) for k, across in enumerate(normal))
    behind = 0.5 * depth - sum(across * (middle - at) for across, middle, at in zip(normal, centre, MODEL["origin"]))
    shift = 0.01 * depth * (-1 if behind > 0.02 * depth else 1)
    section.SliceType.Origin = [at + shift * across for at, across in zip(MODEL["origin"], normal)]
    show(fields, BLACK, Representation="Outline")
    section.SliceType.Normal = normal
    # A section of a thin sheet is little more than a line.
    if bounds[5] - bounds[4] < 0.02 * size:
        plan = simple.Slice(registrationName="plan", Input=ground)
        plan.SliceType.Origin, plan.SliceType.Normal = centre, [0, 0, 1]
        show(plan, Ambient=1, Diffuse=0)
    if MODEL["is_solute"]:
        show(contour("plume", ground, field, [levels[2], levels[4]]), Opacity=0.5)
show(section, LineWidth=30, Ambient=1, Diffuse=0).SetScalarBarVisibility(view, True)
if dimension > 0:
    show(contour("water table", ground, MODEL["water_table"], [0]), BLUE, Opacity=0.3 if dimension == 3 else 1, LineWidth=3, PointSize=40)

for name, (foot, length) in MODEL["wells"].items():
    for top, width, label in ((bounds[5] + 0.02 * size / stretch, 2, name), (foot[2] + max(length, 0.004 * size / stretch), 8, f"{name} screen")):
        show(simple.Line(registrationName=label, Point1=foot, Point2=[foot[0], foot[1], top]), BLACK, LineWidth=width)
if (FOLDER / "paths.vtp").exists():
    show(simple.XMLPolyDataReader(registrationName="paths", FileName=[str(FOLDER / "paths.vtp")]), [0.1, 0.4, 0.2], Opacity=0.6)

bar = simple.GetScalarBar(shades, view)
bar.Title, bar.ComponentTitle, bar.TitleColor, bar.LabelColor = plain(field), MODEL["unit"], BLACK, BLACK
heights = f", heights x {stretch}" if stretch > 1 else ""
caption = simple.AnnotateTimeFilter(registrationName="time", Input=fields, Format=f"{plain(MODEL['title'])}  {{time:.4g}} {MODEL['time_unit']}{heights}")
simple.Show(caption, view).Color = BLACK

centre = [centre[0], centre[1], stretch * centre[2]]
slant = [0.45 * normal[1], -0.45 * normal[0], 0.35] if dimension == 3 else [0, 0, 0]
view.CameraFocalPoint, view.CameraViewUp = centre, [0, 0, 1] if dimension > 0 else [0, 1, 0]
view.CameraPosition = [at + 2 * size * (across + aside) for at, across, aside in zip(centre, normal, slant)]
simple.SetActiveSource(fields)
view.CameraParallelProjection, view.CameraParallelScale = 1, 0.55 * max(0.72 * size, 1.15 * stretch * (bounds[5] - bounds[4]) + (0.25 * size if dimension == 3 else 0))
position = list(view.CameraPosition), view.CameraParallelScale
simple.Render(view)

# The first render resets the camera.
view.CameraFocalPoint, (view.CameraPosition, view.CameraParallelScale) = centre, position
simple.Render(view)
if len(sys.argv) > 1 and sys.argv[1].endswith(".png"):
    view.ViewSize = [1200, 700]
    simple.SaveScreenshot(sys.argv[1], view)
    print(f"{sys.argv[1]} shows {json.dumps(sorted(name for name, _ in simple.GetSources()))} at time {now:g}{heights}")
