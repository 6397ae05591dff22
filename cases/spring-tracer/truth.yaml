# spring.dat is synthetic: these two channels, diluted by a storm, and read in mV by a drifting fluorometer in turbid water.
# 200 g went in at time.start. The tracer tutorial finds the channels again from that file alone.
title: A raw fluorometer record of a spring, beside the channels that made it
version: 1
units: {length: m, time: h, mass: g}
channels:
  model: advection-dispersion
  flow: 55 L/s   # the storm takes the spring from 40 to 70 L/s, so the measured curve differs from this one
  paths:
    - {mass: 120, transit_time: 10, peclet: 60}
    - {mass: 50, transit_time: 22, peclet: 40}
time: {start: 2024-04-16 06:00, end: 60}
observed:
  outlet.concentration:
    file: spring.dat
    clean: {calibration: standards.csv, turbidity_column: Turb, despike: true, background: sloping}
