# The dynamic model as kcl-calibration.yaml fits it to the two KCl times.
materials:
  chalk:
    partition: {model: dynamic, ratio: 1.09e-4, exchange: 9e-8 1/s}     # the ratio is fitted; the exchange is published
    dispersivity: {longitudinal: 0.1 m}                                 # fitted, at its lower bound
