# kcl.yaml as inference.yaml runs it.
include: [kcl.yaml, coarse.yaml]
version: 1
title: Bovenistier, KCl on a coarse mesh
mesh: {layered: {layers: {deep_chalk: {cells: 5}}}}
time: {end: 36 h}
output: {series: {every: 0.75 h}}
