# What the paper does not give of the site. Every value here is inferred from the eight observed times, by inference.yaml. None is measured.
# The times inform only some of them, and docs/bovenistier.md gives each one's interval.
variables:
  cs_distance: 4.66 m                     # inferred: from PC to Pz CS
  cns_distance: 11.5 m                    # inferred: from PC to Pz CNS
  gradient: 0.0045                        # inferred: of the regional flow
  cs_bearing: 235                         # inferred: of that flow, where 270 is from Pz CS to PC
  cns_bearing: 189                        # inferred: the same, where 270 is from Pz CNS to PC
  pump_screen_foot: 3.0 m                 # inferred
  pump_screen_top: 22.5 m                 # inferred
  cs_screen_foot: 6.9 m                   # inferred
  cs_screen_top: 26.7 m                   # inferred
  forced_recharge: 0.1 m3/h               # inferred: Table 1's value; the text has 0.3 m3/h
  dye_threshold: 0.155                    # inferred: the share of the peak that counts as first arrival
  chloride_threshold: 0.17                # inferred
  iodide_threshold: 0.029                 # inferred
