# The one set of dynamic parameters that kcl-dynamic, iodide-dynamic and iodide-rising include.
materials:
  chalk:
    partition: {model: dynamic, ratio: 0.02, exchange: 9e-8 1/s}    # published, Table 3
