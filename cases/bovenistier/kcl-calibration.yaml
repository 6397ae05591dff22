# Fits two of the dynamic model's parameters to the two KCl times: suft3d calibrate kcl-calibration.yaml
include: kcl-dynamic.yaml
version: 1
title: Bovenistier, KCl, calibration of the dynamic model
time: {end: 24 h}
output: {fields: none}
calibration:
  parameters:
    materials.chalk.partition.ratio: {min: 1e-6, max: 0.5}
    materials.chalk.dispersivity.longitudinal: {min: 0.1 m}     # no less than the transverse one
