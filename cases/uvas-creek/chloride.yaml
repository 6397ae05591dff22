# Three hours of chloride in Uvas Creek (California), the first example of OTIS. All values are as in Table 1 of Tinet et al. (2019).
# Time 0 is 8.25 h on the clock.
version: 1
title: Uvas Creek, chloride
units: {length: m, time: s, mass: g}
conduit:
  cell_size: 1 m
  flows: {stream: 12.5 L/s, storage: 0}
  reaches:
    - length: 38
      zones: {stream: {area: 0.30, dispersion: 0.12}, storage: {area: 0.05}}
    - length: 67
      zones: {stream: {area: 0.42, dispersion: 0.15}, storage: {area: 0.05}}
    - length: 176
      zones: {stream: {area: 0.36, dispersion: 0.24, lateral_inflow: 4.545e-6}, storage: {area: 0.36}}
      exchange: [[stream, storage, 1.08e-5]]
    - length: 152
      zones: {stream: {area: 0.41, dispersion: 0.31, lateral_inflow: 1.974e-6}, storage: {area: 0.41}}
      exchange: [[stream, storage, 4.1e-6]]
    - length: 236
      zones: {stream: {area: 0.52, dispersion: 0.40, lateral_inflow: 2.151e-6}, storage: {area: 1.56}}
      exchange: [[stream, storage, 2.34e-5]]
solutes:
  chloride:
    initial: 3.7 mg/L
    lateral_concentration: 3.7 mg/L
    fixed: {stream: {steps: [[0, 3.7 mg/L], [540, 11.4 mg/L], [11340, 3.7 mg/L]]}}
time: {end: 56700}
output:
  series: {every: 180}
  points: {x38: 38, x105: 105, x281: 281, x433: 433, x619: 619}
