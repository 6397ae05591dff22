# The iodide test with dual permeability. iodide-dynamic.yaml has the same pores in equilibrium.
include: [iodide.yaml, dual.yaml]
version: 1
title: Bovenistier, iodide under natural recharge, dual permeability
materials: {chalk: {partition: null}}
time: {end: 20 yr}                        # until the peak has passed
set:
  solutes.iodide.releases[0].into: matrix           # assumed: the fissures are dry, and the matrix soaks it up
