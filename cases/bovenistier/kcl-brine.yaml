# The KCl test with the brine's weight, which the paper leaves out. That needs the water that it came in, and so transient flow.
include: kcl.yaml
version: 1
title: Bovenistier, KCl as a dense brine
flow: {mode: transient, initial: steady}
wells:
  injection:
    rate:                                 # published: 300 L in 53 min
      before: $forced_recharge
      steps: [[0, 0.34 m3/h], [53 min, $forced_recharge]]
solutes:
  chloride:
    density_slope: 0.6                    # assumed: KCl of 333 g/L weighs about 1,200 kg/m3
    releases: [{well: injection, mass: 100 kg, duration: 53 min}]   # published, Table 1
