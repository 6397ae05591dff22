# The regional model, which gives a local one its boundary heads (Brouyère 2006, section 3.2):
#   suft3d run regional.yaml -o regional
#   suft3d run naphthionate.yaml --set "flow.boundaries.sides.head={run: regional}"
# The water levels that it was calibrated on are not published, so its outer heads have the inferred gradient.
include: aquifer.yaml
version: 1
title: Bovenistier, regional flow while PC pumps
mesh:
  layered:
    x: [-160, 160]                        # published: 320 m by 320 m
    y: [-160, 160]
    cell_size: 20
    refine: {size: 1, growth: 1.3}
    layers: {chalk: {cells: 8}}
wells:
  pump: {rate: -6 m3/h}                   # published, for the naphthionate test
time: {end: 1 h}
output:
  series: {every: 1 h}
  points: {local_edge: [40, 0, 16]}
