# A column for the heads of a well in the Upper Jurassic (Malm) karst of Bavaria, from the Groundwater Time Series Modeling Challenge (gwmodeling/challenge).
# Put its weather.csv (time, rr and et in mm/d) and heads.csv beside this deck, and run: suft3d calibrate well.yaml
# The data are only the weather and the heads. The column, its fixed values and its bounds are assumed.
version: 1
title: A karst well in Bavaria, as a column
units: {length: m, time: d}
mesh:
  box:
    z:
      - {from: 373.5, to: 378.5, cells: 10}
      - {from: 378.5, to: 380, cells: 6}
materials:
  karst:
    conductivity: 5
    retention: {model: van-genuchten, theta_r: 0, theta_s: 0.02, alpha: 3, n: 2}
  soil:
    where: {z: [378.5, 380]}
    conductivity: 1
    retention: {model: van-genuchten, theta_r: 0, theta_s: 0.2, alpha: 3, n: 1.5}
flow:
  mode: transient
  initial: steady
  boundaries:
    surface: {where: top, atmosphere: {rain: {file: weather.csv, column: rr, unit: mm/d, before: 200 mm/yr}}}
    plants:
      where: {z: [378.5, 380]}
      roots:
        transpiration: {file: weather.csv, column: et, unit: mm/d, scale: 0.7, before: 0}
        feddes: [0.1, 0, -4, -80]
    springs: {where: bottom, leakage: {head: 374.4, leakance: 0.003}}
time: {start: 2001-01-01, end: 2017-01-01}
output:
  series: {every: 1 d}
  fields: none
  points: {well: [373.5]}
observed:
  well.head: {file: heads.csv, unit: m, until: 2016-12-31}
calibration:
  max_iterations: 15
  parameters:
    flow.boundaries.springs.leakage.head: {min: 373.6, max: 374.8}
    flow.boundaries.springs.leakage.leakance: {}
    flow.boundaries.plants.roots.transpiration.scale: {min: 0.1, max: 1.5}
    materials.karst.retention.theta_s: {max: 0.3}
    materials.karst.conductivity: {max: 1000}
    materials.soil.retention.theta_s: {min: 0.02, max: 0.6}
    materials.soil.conductivity: {max: 1000}
