# One period of the double gyre, moved onto [-1, 1]².
defaults:
  horizon: 1
  trial: {type: legendre, degree: 6, tensor: true, domain: [-1, 1]}
streams:
  - match: double-gyre-modes
    trial: {type: legendre, degree: 9, tensor: true, domain: [-1, 1]}
    test: {type: legendre, degree: 4, tensor: true, domain: [-1, 1]}
