# The iodide test with the parameters of kcl-dynamic.yaml and a fixed, low water table: the control for iodide-rising.yaml.
include: [iodide.yaml, dynamic.yaml]
version: 1
title: Bovenistier, iodide under natural recharge, dynamic model
mesh:
  layered:
    layers:                               # on the published 1 m layers the first arrival is a quarter early
      chalk: {top: 33, cells: 44}
      deep_chalk: {top: 22, cells: 11}    # always saturated
materials:
  chalk: {where: {z: [0, 33]}}
time: {end: 20 yr}                        # until the peak has passed
