# The deck of the checkpoint beside it. Neither file may change.
version: 1
conduit:
  cell_size: 5
  flows: {main: {linear: [[0, 0.1], [900, 0.05]]}, pool: 0}
  reaches:
    - length: 100
      zones:
        main: {area: 1, dispersion: 0.5, lateral_inflow: 1e-4}
        pool: {area: 2, sediment: {solids: 1, kd: 1, rate: 0.01}}
      exchange: [[main, pool, 1e-3]]
solutes: {dye: {inflow: {main: 1}}}
time: {end: 1000}
output: {fields: {every: 300}, points: {p: 50}}
