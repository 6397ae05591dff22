# The synthetic curve of Bodin (2020), Table 3. To recover its channels blind:
#   suft3d run three-channels.yaml -o curve
#   suft3d fit curve/series.csv --flow 10m3/h --max-channels 6
version: 1
title: Three independent channels
units: {length: m, time: h, mass: g}
channels:
  model: advection-dispersion
  flow: 10
  paths:
    - {mass: 10, transit_time: 150, peclet: 20}
    - {mass: 6, transit_time: 250, peclet: 50}
    - {mass: 4, transit_time: 350, peclet: 100}
time: {end: 600}
output:
  series: {every: 2.4}
