# The same pores as in dual.yaml, with one head for them all. The table is 0.99 of the matrix's curves and 0.01 of the fissures'.
include: site.yaml
title: A summer storm on chalk whose fissures and matrix are in equilibrium
materials:
  chalk:
    conductivity: 1.503
    retention:
      model: table
      rows:
        - [0, 0.3565, 1]
        - [0.02, 0.356447, 0.9197]
        - [0.05, 0.355745, 0.5693]
        - [0.08, 0.354091, 0.2319]
        - [0.11, 0.352187, 0.07511]
        - [0.15, 0.350237, 0.01737]
        - [0.2, 0.348808, 0.004697]
        - [0.3, 0.347578, 0.002141]
        - [0.5, 0.346881, 0.001942]
        - [1, 0.346531, 0.001898]
        - [3, 0.345889, 0.001745]
        - [6, 0.344035, 0.001528]
        - [10, 0.339772, 0.001265]
        - [15, 0.331887, 0.0009822]
        - [25, 0.309919, 0.0005711]
        - [50, 0.245013, 0.0001426]
        - [150, 0.109573, 2.926e-06]
    dispersivity: {longitudinal: 0.1}
