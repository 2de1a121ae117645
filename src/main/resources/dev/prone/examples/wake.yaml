# A generated wake, with centres from the whole of its 950 snapshots.
defaults:
  horizon: 5
  forecast-every: 50
  trial: {type: rbf, centres: 90, warm-up: 949}
