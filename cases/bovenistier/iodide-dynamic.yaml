# The iodide test with the parameters of kcl-dynamic.yaml and a fixed, low water table: the control for iodide-rising.yaml.
include: [iodide.yaml, dynamic.yaml]
version: 1
title: Bovenistier, iodide under natural recharge, dynamic model
time: {end: 20 yr}                        # until the peak has passed
