# The experiment that the paper proposes: the forced recharge stops while the tracer still arrives. It was never made, and its times are assumed.
include: kcl-dynamic.yaml
version: 1
title: Bovenistier, KCl with the forced recharge stopped from 24 to 48 h
flow: {mode: transient, initial: steady}
wells:
  injection:
    rate:
      before: $forced_recharge
      steps: [[0, $forced_recharge], [24 h, 0], [48 h, $forced_recharge]]
