# How likely is it that the leak reaches the aquifer within a year, and when? Each member also has its own weather and conductivity field.
# The distributions and the limits are assumed.
version: 1
title: Does the leak reach the aquifer?
include: deck.yaml
ensemble:
  members: 100
  parameters:
    fractures.fault.retention.alpha: {model: log-uniform, min: 0.3 1/m, max: 10 1/m}
    fractures.fault.retardation: {model: log-uniform, min: 1, max: 18}          # from none, as is usual for nitrate, to the paper's
    materials.limestone.retardation: {model: log-uniform, min: 1, max: 24}
  limits:
    aquifer.nitrate.mass: {below: -0.1 g}                # a ten-thousandth of the leak has left through the base
    nitrate: 0.01 mg/L
