# A stream sinks, runs down a cave that is dry before the storm, and comes out at a spring. It is no real site: every value is assumed.
version: 1
title: A storm and a dye through a sinkhole, a cave and a spring
units: {length: m, time: h, mass: g}
mesh:
  box:
    x: {from: 0, to: 1000, cells: 20}
    y: [0, 90, 150, 185, 200, 215, 250, 310, 400]
    z: {from: 0, to: 60, cells: 12}
materials:
  limestone:
    conductivity: 1e-5 m/s
    specific_storage: 1e-5
    retention: {model: van-genuchten, theta_r: 0.01, theta_s: 0.05, alpha: 0.2, n: 2}
    dispersivity: {longitudinal: 25, transverse: 2.5}
pipes:
  cave:
    path: [[100, 200, 60], [110, 200, 40], [500, 200, 20], [700, 200, 5], [1000, 200, 10]]
    diameter: 1
    roughness: 0.1
    dispersivity: {longitudinal: 5}
    points: {vadose: 200, sump: 650}
flow:
  mode: transient
  initial: steady
  boundaries:
    recharge: {where: top, flux: 1 mm/d}
    sinkhole: {where: cave.start, rate: {before: 0, linear: [[0, 0], [2, 0.1 m3/s], [6, 1.5 m3/s], [12, 0.3 m3/s], [24, 0.03 m3/s]]}}
    spring: {where: cave.end, head: 12}
solutes:
  dye:
    releases: [{pipe: cave.start, mass: 500, start: 4, duration: 5 min}]
time: {end: 48}
output:
  series: {every: 2 min}
  fields: {at: [0, 6, 48]}
  points: {beside: [500, 215, 5]}
