# The Bovenistier site (Hesbaye, Belgium), which every deck in this folder includes.
# "published" values are from Brouyère (2006). "assumed" ones could not be found; docs/bovenistier.md lists them.
# x = y = 0 is the pumped well PC, and z = 0 is the base of the chalk.
version: 1
units: {length: m, time: h, mass: g}
mesh:
  layered:
    x: [-9, 9]                            # published: 18 m by 18 m, centred on PC
    y: [-9, 9]
    cell_size: 1                          # published
    refine: {size: 0.5, growth: 1.5}      # assumed
    layers:
      loess: {top: 50, cells: 13}         # published: 50 m in all, 13 m of loess
      conglomerate: {top: 37, cells: 4}   # published: 2 to 4 m; 4 m assumed
      chalk: {top: 33, cells: 33}         # published: 32 m; 1 m more assumed, to fill the 50 m
    bottom: 0
materials:
  loess:
    where: loess
    conductivity: 3e-7 m/s                # published: 1.5e-7 to 5e-7; 3e-7 assumed
    retention: {model: van-genuchten, theta_r: 0.01, theta_s: 0.445, alpha: 3.0 1/m, n: 1.14}     # published, Table 2
  conglomerate:
    where: conglomerate
    conductivity: 2e-6 m/s                # published
    retention: {model: van-genuchten, theta_r: 0.065, theta_s: 0.41, alpha: 1.0 1/m, n: 1.89}     # published, Table 2
  chalk:
    where: chalk
    conductivity: 1e-4 m/s                # published
    retention:                            # published, Table 2
      model: bimodal
      theta_r: 0.01
      theta_s: 0.42
      matrix: {theta_s: 0.40, alpha: 0.05 1/m, n: 1.1}
      fissures: {alpha: 10 1/m}
      junction: 0.4 m
    dispersivity:
      longitudinal: 1 m                   # published, Table 3
      transverse: 0.1 m                   # assumed
flow:
  mode: steady                            # published
  boundaries:
    recharge: {where: top, flux: 9.5e-9 m/s}        # published
    sides: {where: sides, water_level: 22.5 m}      # published: 8.5 m below the injection; level all round assumed
wells:
  pump:                                   # PC
    at: [0, 0]
    screen: [0, 22]                       # assumed: all the saturated chalk
    radius: 0.075 m                       # assumed
