# Steady seepage through a made-up embankment, as a vertical section. Every value is assumed.
version: 1
title: Seepage through an embankment
units: {length: m, time: d}
mesh: {file: ../../meshes/embankment.msh}
materials:
  fill: {preset: sandy-loam}
flow:
  mode: steady
  boundaries:
    reservoir: {where: upstream, water_level: 8}
    toe: {where: downstream, seepage: true}
time: {end: 1}
output: {series: {every: 1}}
