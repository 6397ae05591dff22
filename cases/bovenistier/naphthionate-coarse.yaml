# naphthionate.yaml as inference.yaml runs it.
include: [naphthionate.yaml, coarse.yaml]
version: 1
title: Bovenistier, naphthionate on a coarse mesh
mesh: {layered: {refine: {size: 0.7}, layers: {chalk: {cells: 8}}}}
time: {end: 2 h}
output: {series: {every: 2.5 min}}
