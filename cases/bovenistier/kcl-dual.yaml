# The KCl test with dual permeability. kcl-dynamic.yaml has the same pores in equilibrium.
include: [kcl.yaml, dual.yaml]
version: 1
title: Bovenistier, KCl under forced recharge, dual permeability
materials: {chalk: {partition: null}}
