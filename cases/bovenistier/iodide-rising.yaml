# The iodide test with the rising water table that the paper could not model, and the parameters of kcl-dynamic.yaml.
include: iodide-dynamic.yaml
version: 1
title: Bovenistier, iodide under a rising water table, dynamic model
flow:
  mode: transient
  initial: steady
  boundaries:
    sides:                                # published: 3 to 4 m of unsaturated chalk remain; 3.5 m and an even rise assumed
      water_level: {value: {linear: [[0, 22.5 m], [2 yr, 27.5 m]]}}
time: {end: 2 yr}                         # published
output:
  series: {every: 5 d}
  fields: {every: 0.5 yr}
