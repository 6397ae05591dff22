# eosin.yaml with the values fitted to naphthionate. Nothing is fitted to the eosin: it is a prediction.
include: eosin.yaml
version: 1
title: Bovenistier, eosin Y, predicted from the naphthionate calibration
materials:
  chalk: &fitted
    partition: {mobile: 0.00335}          # as in naphthionate-calibrated.yaml
    dispersivity: {longitudinal: 0.1 m}
  weathered_chalk: *fitted
