# The deck of the smoother's checkpoint and of the posterior beside it. None of these files may change.
# The flow is the head at the top less 2, so that head's posterior is exactly 3.4 ± 0.134.
version: 1
variables: {level: 3}
mesh: {box: {z: [0, 0.5, 1]}}
materials: {sand: {conductivity: 1, retention: {model: saturated, theta_s: 0.3}}}
flow: {mode: steady, boundaries: {in: {where: top, head: $level}, out: {where: bottom, head: 2}}}
time: {end: 10}
output: {series: {every: 5}, fields: none}
observed: {in.flow: {peak: 1.5, feature_error: 0.1}}
calibration:
  smoother: {members: 100, iterations: 4}
  parameters:
    variables.level: {prior: {model: normal, mean: 3, std: 0.3}}
ensemble: {posterior: .}
