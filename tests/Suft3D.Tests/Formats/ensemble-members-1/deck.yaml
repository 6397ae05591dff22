version: 1
mesh: {box: {z: [0, 1]}}
materials: {sand: {conductivity: 2, retention: {model: saturated, theta_s: 0.3}}}
flow: {mode: steady, boundaries: {in: {where: top, head: 3}, out: {where: bottom, head: 2}}}
time: {end: 10}
output: {series: {every: 5}}
ensemble: {parameters: {materials.sand.conductivity: {model: uniform, min: 1, max: 3}}}
