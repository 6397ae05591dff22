# A spill above a supply well, on a Gmsh mesh. The site is made up: every value is assumed.
version: 1
title: A spill above a supply well
units: {length: m, time: d, mass: g}
mesh: {file: ../../meshes/site.msh}       # or site.geo, with the gmsh program installed
materials:
  loess: {where: loess, preset: hesbaye-loess, dispersivity: {longitudinal: 0.5, transverse: 0.05}}
  chalk:
    where: chalk
    preset: hesbaye-chalk
    dispersivity: {longitudinal: 3, transverse: 0.3}
    partition: {model: dynamic, ratio: 0.02, exchange: 9e-8 1/s}
flow:
  mode: steady
  boundaries:
    recharge: {where: ground surface, atmosphere: {rain: 300 mm/yr}}
    upland: {where: upland, water_level: 13}
    river: {where: river, water_level: 12}
wells:
  supply: {at: [60, 30], screen: [2, 10], rate: -10 m3/h, radius: 0.1}
solutes:
  chloride:
    releases: [{at: [40, 30, 18], mass: 500 kg, duration: 10 d}]
time: {end: 30 yr}
