# Channels from the workbench. Its concentrations are in g/m3.
version: 1
units: {length: m, time: h, mass: g}
channels:
  model: advection-dispersion
  flow: 1
  paths:
    - {mass: 100, transit_time: 12, peclet: 50}
    - {mass: 60, transit_time: 35, peclet: 29.9999999}
time: {end: 80}
output: {series: {every: 0.16}}
observed:
  outlet.concentration: {file: "two-readings.csv", column: value, weight_column: weight, decimal: point, missing: none, error: 1}
# A calibration is by plain least squares. It has no model of the noise, so its values and intervals will differ.
calibration:
  parameters:
    channels.paths[0].mass: {log: true}
    channels.paths[0].transit_time: {min: 0.007, max: 8000, log: true}
    channels.paths[0].peclet: {min: 0.01, max: 1000000, log: true}
    channels.paths[1].mass: {log: true}
    channels.paths[1].transit_time: {min: 0.007, max: 8000, log: true}
    channels.paths[1].peclet: {min: 0.01, max: 1000000, log: true}
