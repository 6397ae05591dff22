# A leaking pipe over a fractured vadose zone, after Zeqiraj (2022). Values marked "paper" are from its text or its Table 1.
# Every other value is assumed: the paper gives no planes, retention curves, weather or heterogeneity. Its figures are not reproduced.
version: 1
title: A leaking pipe over a fractured vadose zone
units: {length: m, time: d, mass: g}
mesh:
  box:                                                   # paper
    x: {from: 0, to: 500, cells: 50}
    y: {from: 0, to: 200, cells: 20}
    z: {from: 0, to: 100, cells: 10}
materials:
  limestone:
    conductivity: 1.1e-6 m/s                             # paper: 150 mD in its text; its table's 150e-12 m² is a thousand times more
    retention: {model: van-genuchten, theta_r: 0.05, theta_s: 0.35, alpha: 0.3 1/m, n: 1.5}    # paper: theta_s
    heterogeneity: {model: exponential, variance: 1, length: [60, 60, 15]}
    dispersivity: {longitudinal: 1, transverse: 0.1}
    retardation: 24                                      # paper
fractures:                                               # paper: apertures, conductivity, theta_s and retardation
  joint: &sand-filled
    plane: {through: [380, 100, 100], dip: 70, dip_direction: 270}
    aperture: 8.2 mm
    conductivity: 1 m/s
    retention: {model: van-genuchten, theta_r: 0.02, theta_s: 0.38, alpha: 1 1/m, n: 2}
    dispersivity: {longitudinal: 1, transverse: 0.1}
    retardation: 18
  bedding:
    <<: *sand-filled
    plane: {through: [250, 100, 50], dip: 8, dip_direction: 270}
  fault:
    <<: *sand-filled
    plane: {y: 100}
    aperture: 0.66
flow:
  mode: transient
  initial: steady
  boundaries:
    recharge:
      where: top
      flux:
        model: bucket
        frequency: {mean: 0.3 1/d, amplitude: 0.4, peak: 0}
        depth: 12 mm
        storage: 80 mm
        evapotranspiration: {mean: 2.5 mm/d, amplitude: 0.7, peak: 190}
        interval: 5 d
    pipe:                                                # paper: 1 m³ along 80 m in 5 days. Here it wets a strip one cell wide
      where: {group: top, x: [340, 420], y: [100, 110]}
      flux: {before: 0, steps: [[0, 0.25 mm/d], [5, 0]]}
    aquifer: {where: bottom, pressure_head: 0}
solutes:
  nitrate:
    diffusion: 5.4e-9 m2/s                               # paper
    inflow: {pipe: 1 g/L}
particles: {count: 20000}                                # remove it to use the grid
time: {end: 365}                                         # paper
output:
  series: {every: 5}
  fields: {at: [5, 180, 365]}
