# The pores of the bimodal chalk as two flowing continua, for kcl-dual and iodide-dual. At one head they have nearly its curves.
materials:
  chalk:
    conductivity: 8.4e-7 m/s              # derived: it gives the bimodal law's conductivity once the fissures are dry
    retention: {model: van-genuchten, theta_r: 0.0102, theta_s: 0.408, alpha: 0.05 1/m, n: 1.1}   # Table 2's matrix, in 0.98 of the volume
    fissures:
      share: 0.02                         # derived: 0.42 less 0.40
      conductivity: 4.96e-3 m/s           # derived: the rest of the published 1e-4 m/s
      retention: {model: van-genuchten, theta_r: 0, theta_s: 1, alpha: 10 1/m, n: 4.56}           # Table 2's fissures
      dispersivity: {longitudinal: 1 m, transverse: 0.1 m}
      transfer: {half_width: 0.2 m, conductivity: 8.4e-9 m/s}       # assumed: walls a hundredth as permeable as the matrix
      exchange: 9e-8 1/s                  # published for the dynamic model, Table 3
