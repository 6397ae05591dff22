# The iodide test with the parameters of kcl-dynamic.yaml and a fixed, low water table: the control for iodide-rising.yaml.
include: [iodide.yaml, dynamic.yaml]
version: 1
title: Bovenistier, iodide under natural recharge, dynamic model
mesh: {layered: {layers: {chalk: {cells: 48}}}}     # a rising water table flushes a whole layer at once
time: {end: 20 yr}                        # until the peak has passed
