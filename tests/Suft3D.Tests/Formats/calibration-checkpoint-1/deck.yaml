# The deck of the checkpoint beside it. Neither file may change.
version: 1
channels: {model: advection-dispersion, flow: 2, paths: [{mass: 3, transit_time: 10, peclet: 20}]}
time: {end: 40}
observed: {outlet.concentration: {first_arrival: 6, peak_time: 12}}
calibration: {parameters: {channels.paths.0.transit_time: {}, channels.paths.0.peclet: {}}}
