# A leaking pipe over a fractured vadose zone, after Zeqiraj (2022). Values marked "paper" are from its text or its Table 1.
# Every other value is assumed: the paper gives no planes, retention curves, weather or heterogeneity. Its figures are not reproduced.
version: 1
title: A leaking pipe over a fractured vadose zone
units: {length: m, time: d, mass: g}
mesh: {file: ../../meshes/karst-vadose.msh}              # paper: the block. Its cells follow the three planes
materials:
  limestone:
    conductivity: 1.1e-6 m/s                             # paper: 150 mD in its text; its table's 150e-12 m² is a thousand times more
    retention: {model: van-genuchten, theta_r: 0.05, theta_s: 0.35, alpha: 0.3 1/m, n: 1.5}    # paper: theta_s
    heterogeneity: {model: exponential, variance: 1, length: [60, 60, 15]}
    dispersivity: {longitudinal: 1, transverse: 0.1}
    retardation: 24                                      # paper
fractures:                                               # paper: apertures, conductivity, theta_s and retardation
  joint: &sand-filled
    where: joint
    aperture: 8.2 mm
    conductivity: 1 m/s
    retention: {model: van-genuchten, theta_r: 0.02, theta_s: 0.38, alpha: 1 1/m, n: 2}
    dispersivity: {longitudinal: 1, transverse: 0.1}
    retardation: 18
  bedding:
    <<: *sand-filled
    where: bedding
  fault:
    <<: *sand-filled
    where: fault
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
    pipe:                                                # paper: 1 m³ along 80 m in 5 days. Here it lies in the fault, 2 m down
      along: [[340, 100, 98], [420, 100, 98]]
      rate: {before: 0, steps: [[0, 0.2], [5, 0]]}
    aquifer: {where: bottom, pressure_head: 0}
solutes:
  nitrate:
    diffusion: &diffusion 5.4e-9 m2/s                    # paper
    inflow: {pipe: 1 g/L}
  carbon:
    diffusion: *diffusion
    initial: 1 mg/L
    inflow: {pipe: 100 mg/L, recharge: 1 mg/L}
  nitrogen:
    diffusion: *diffusion
reactions:
  denitrification:                                       # 4 NO3 + 5 C → 2 N2
    {model: bimolecular, reactants: [nitrate, carbon], product: nitrogen, rate: 0.002 L/mg/d, masses: [248, 60, 56]}
# So few parcels are too sparse to mix outside the leak, and the run says so. Remove this line to use the grid.
particles: {count: 20000, mixing: 0.1}
time: {end: 365}                                         # paper
output:
  series: {every: 5}
  fields: {at: [5, 180, 365]}
