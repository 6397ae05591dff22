# What the inference changes in every test: coarse cells and longer steps, for a run of under a second.
mesh: {layered: {cell_size: 30, refine: {size: 1, growth: 2}}}
solver: {transport_tolerance: 0.1}
output: {fields: none}
