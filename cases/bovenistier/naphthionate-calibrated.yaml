# naphthionate.yaml with the two values that naphthionate-calibration.yaml finds. They are fitted, not published.
include: naphthionate.yaml
version: 1
title: Bovenistier, naphthionate, calibrated
materials:
  chalk: &fitted
    partition: {mobile: 0.00335}          # fitted
    dispersivity: {longitudinal: 0.1 m}   # fitted, at its lower bound
  weathered_chalk: *fitted
