# kcl-dynamic.yaml with the two values that kcl-calibration.yaml finds. They are fitted, not published.
include: [kcl.yaml, dynamic-calibrated.yaml]
version: 1
title: Bovenistier, KCl, calibrated dynamic model
