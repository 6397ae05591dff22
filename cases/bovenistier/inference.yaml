# Infers what the paper does not give of the site from the eight observed times, with every published parameter held fixed:
#   suft3d calibrate inference.yaml --leave-one-out
# Every prior is assumed. A bearing is that of the regional flow, which at 270 runs from the injection to the pump, and at 90 the other way.
include: kcl-coarse.yaml
version: 1
title: Bovenistier, inference of the site
calibration:
  decks: [naphthionate-coarse.yaml, eosin-coarse.yaml, iodide-coarse.yaml]
  smoother: {members: 50, iterations: 6}
  parameters:
    variables.cs_distance: {prior: &distance {model: uniform, min: 2 m, max: 12 m}}     # up to the corners of the paper's 18 m mesh
    variables.cns_distance: {prior: *distance}
    variables.gradient: {prior: {model: log-uniform, min: 0.0005, max: 0.01}}
    variables.cs_bearing: {prior: &bearing {model: uniform, min: 90, max: 270}}         # the other half turn is the mirror image
    variables.cns_bearing: {prior: *bearing}
    variables.pump_screen_foot: {prior: &foot {model: uniform, min: 0 m, max: 16 m}}
    variables.pump_screen_top: {prior: &top {model: uniform, min: 18 m, max: 32 m}}
    variables.cs_screen_foot: {prior: *foot}
    variables.cs_screen_top: {prior: *top}
    variables.forced_recharge: {prior: {model: choice, values: [0.1 m3/h, 0.3 m3/h]}}   # Table 1, and the text
    variables.dye_threshold: {prior: {model: log-uniform, min: 0.001, max: 0.2}}        # as a share of the peak
    variables.chloride_threshold: {prior: &salt {model: log-uniform, min: 0.01, max: 0.2}}      # salts have a natural background
    variables.iodide_threshold: {prior: *salt}
