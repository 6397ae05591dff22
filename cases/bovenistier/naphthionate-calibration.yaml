# Fits two parameters to the two naphthionate times: suft3d calibrate naphthionate-calibration.yaml
include: naphthionate.yaml
version: 1
title: Bovenistier, naphthionate, calibration
time: {end: 1 h}
output: {fields: none}
calibration:
  parameters:
    materials.chalk.partition.mobile: {}
    materials.chalk.dispersivity.longitudinal: {min: 0.1 m}     # no less than the transverse one
    materials.weathered_chalk.partition.mobile: {tied_to: materials.chalk.partition.mobile}
    materials.weathered_chalk.dispersivity.longitudinal: {tied_to: materials.chalk.dispersivity.longitudinal}
