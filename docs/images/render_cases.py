"""Draws chalk-storm.png, sinkhole.png and brine.png from the results of those cases, with Matplotlib and VTK.

usage: python3 render_cases.py single-results dual-results sinkhole-results brine-results
"""
import csv
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy
import vtk
from vtk.util.numpy_support import vtk_to_numpy


def series(folder: Path) -> dict[str, numpy.ndarray]:
    with open(folder / "series.csv", encoding="utf-8-sig") as file:
        names, *rows = csv.reader(file)
    return {name.split(" [")[0]: numpy.array([float(row[k]) for row in rows]) for k, name in enumerate(names)}


def field(file: Path, name: str) -> tuple[numpy.ndarray, numpy.ndarray]:
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(file))
    reader.Update()
    grid = reader.GetOutput()
    return vtk_to_numpy(grid.GetPoints().GetData()), vtk_to_numpy(grid.GetPointData().GetArray(name))


def chalk_storm(single: Path, dual: Path) -> None:
    figure, (levels, profile) = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
    for folder, prefix, label in ((single, "", "one continuum"), (dual, "fissures.", "two: fissures"), (dual, "", "two: matrix")):
        columns = series(folder)
        levels.plot(columns["time"], columns[f"borehole.{prefix}water_table"], label=label)
        places, dye = field(folder / "fields_00002.vtu", f"{prefix}dye")
        profile.plot(dye, places[:, 2])
    levels.set(xlabel="time (d)", ylabel="water table (m)")
    levels.legend()
    profile.set(xlabel="the rain's dye after 3 d (mg/L)", ylabel="height (m)", xscale="log", xlim=(1e-4, 1))
    figure.savefig("chalk-storm.png")


def sinkhole(folder: Path) -> None:
    columns = series(folder)
    hours = columns["time"]
    figure, (flows, depths, dye) = plt.subplots(1, 3, figsize=(10, 3.2), layout="constrained")
    flows.plot(hours, columns["sinkhole.flow"] / 3600, label="sinkhole")
    flows.plot(hours, -columns["spring.flow"] / 3600, label="spring")
    flows.set(xlabel="time (h)", ylabel="flow (m³/s)", xlim=(0, 24))
    flows.legend()
    depths.plot(hours, columns["cave.vadose.depth"])
    depths.set(xlabel="time (h)", ylabel="depth in the upper cave (m)", xlim=(0, 24))
    dye.plot(hours, columns["spring.dye"])
    dye.set(xlabel="time (h)", ylabel="dye at the spring (mg/L)", xlim=(4, 4.5))
    figure.savefig("sinkhole.png")


def brine(folder: Path) -> None:
    figure, panels = plt.subplots(3, figsize=(9, 4.8), sharex=True, layout="constrained")
    for number, (panel, title) in enumerate(zip(panels, ("180 d", "1 yr", "2 yr"))):
        places, salt = field(folder / f"fields_{number:05}.vtu", "salt")
        shading = panel.tricontourf(places[:, 0], places[:, 2], salt, levels=numpy.arange(1, 42, 4), extend="max")
        panel.set(ylabel="z (m)", aspect="equal")
        panel.text(1, 2, title)
    panels[-1].set(xlabel="x (m)")
    figure.colorbar(shading, ax=panels, label="salt (g/L)")
    figure.savefig("brine.png")


folders = [Path(argument) for argument in sys.argv[1:]]
chalk_storm(*folders[:2])
sinkhole(folders[2])
brine(folders[3])
