# The checkpoint beside this holds the logarithm of the point's height.
version: 1
mesh: {box: {z: {from: 0, to: 100, cells: 10}}}
materials: {sand: {conductivity: 1, retention: {model: saturated, theta_s: 0.3}}}
flow: {mode: steady, boundaries: {in: {where: top, head: 300}, out: {where: bottom, head: 200}}}
time: {end: 1}
output: {points: {p: [20]}}
observed: {p.head: {peak: 270}}
calibration: {max_iterations: 1, parameters: {output.points.p.0: {}}}
