include: site.yaml
title: A summer storm on chalk whose fissures flow on their own
materials:
  chalk:
    conductivity: 3 mm/d
    retention: {model: van-genuchten, theta_r: 0, theta_s: 0.35, alpha: 0.02, n: 2}
    dispersivity: {longitudinal: 0.1}
    fissures:
      share: 0.01
      conductivity: 150
      retention: {model: van-genuchten, theta_r: 0, theta_s: 1, alpha: 10, n: 3}
      dispersivity: {longitudinal: 0.5}
      transfer: {half_width: 0.2, conductivity: 1e-5}
      exchange: 0.01
