# iodide-rising.yaml with the values fitted to KCl. Nothing is fitted to the iodide: it is a prediction.
include: [iodide-rising.yaml, dynamic-calibrated.yaml]
version: 1
title: Bovenistier, iodide under a rising water table, predicted from the KCl calibration
