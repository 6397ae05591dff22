# The saturated chalk alone, 32 m thick (Brouyère 2006, section 3.2). regional, eosin and naphthionate include it.
include: site.yaml
mesh:
  layered:
    layers:
      loess: null
      conglomerate: null
      chalk: {top: 32, cells: 16}
      deep_chalk: null
materials:
  loess: null
  conglomerate: null
  chalk: &deep
    conductivity: 7.5e-5 m/s              # published: 5e-5 to 1e-4 at depth; the middle assumed
    retention: {model: saturated, theta_s: 0.42}                                        # published, Table 2
    dispersivity: {longitudinal: 1 m, transverse: 0.1 m}                                # published, Table 3; assumed
    partition: {model: constant, mobile: 0.004, immobile: 0.05, exchange: 2e-7 1/s}     # published, Table 3
  weathered_chalk:
    <<: *deep
    where: {z: [16, 32]}                  # assumed: the upper half
    conductivity: 2.5e-4 m/s              # published: 1e-4 to 4e-4 near the top; the middle assumed
flow:
  boundaries:
    sides:
      water_level: null
      head: {value: 32 m, gradient: {slope: $gradient, bearing: $cs_bearing}}           # inferred
