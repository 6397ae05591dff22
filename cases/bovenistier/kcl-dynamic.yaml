# The KCl test with the dynamic partition of equation 7b (Brouyère 2006, section 3.4).
include: [kcl.yaml, dynamic.yaml]
version: 1
title: Bovenistier, KCl under forced recharge, dynamic model
