# The Bovenistier site (Hesbaye, Belgium), which every deck in this folder includes.
# "published" values are from Brouyère (2006). "inferred" ones are in inferred.yaml. "assumed" ones could be neither found nor inferred.
# x = y = 0 is the pumped well PC, and z = 0 is the base of the chalk. Each test turns the plan so that its injection lies on the x axis.
include: inferred.yaml
version: 1
units: {length: m, time: h, mass: g}
note: The site's geometry and the detection thresholds were inferred from the observed times of the four tests, so the match is a fit, not a prediction.
mesh:
  layered:
    x: [-40, 40]                          # the paper's 80 m mesh; plumes reach the sides of its 18 m one
    y: [-40, 40]
    cell_size: 16
    refine: {size: 0.5, growth: 1.5}
    layers:
      loess: {top: 50, cells: 2}          # published: 50 m in all, 13 m of loess
      conglomerate: {top: 37, cells: 1}   # published: 2 to 4 m; 4 m assumed
      chalk: {top: 33, cells: 12}         # published: 32 m; 1 m more assumed, to fill the 50 m
      deep_chalk: {top: 21, cells: 7}     # the same chalk, always saturated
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
    where: {z: [0, 33]}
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
    sides:
      where: sides
      water_level:
        value: 22.5 m                     # published: 8.5 m below the injection
        gradient: {slope: $gradient, bearing: $cns_bearing}         # inferred
wells:
  pump:                                   # PC
    at: [0, 0]
    screen: [$pump_screen_foot, $pump_screen_top]   # inferred
    radius: 0.075 m                       # assumed
