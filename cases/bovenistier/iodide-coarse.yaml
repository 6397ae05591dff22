# iodide.yaml as inference.yaml runs it.
include: [iodide.yaml, coarse.yaml]
version: 1
title: Bovenistier, iodide on a coarse mesh
mesh: {layered: {layers: {chalk: {cells: 18}, deep_chalk: {cells: 5}}}}
time: {end: 8 yr}
solver: {max_step: null}
output: {series: {every: 80 d}}
