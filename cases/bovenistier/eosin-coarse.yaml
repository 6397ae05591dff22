# eosin.yaml as inference.yaml runs it.
include: [eosin.yaml, coarse.yaml]
version: 1
title: Bovenistier, eosin Y on a coarse mesh
mesh: {layered: {refine: {size: 0.7}, layers: {chalk: {cells: 8}}}}
time: {end: 6 h}
output: {series: {every: 7.5 min}}
