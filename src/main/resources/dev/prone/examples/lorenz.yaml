# Lorenz-63, with the paper's 64 monomials.
defaults:
  horizon: 50
  trial: {type: polynomial, degree: 3, tensor: true}
streams:
  - match: lorenz-quartic
    trial: {type: polynomial, degree: 4, tensor: true}
  - match: lorenz-edmd
    preset: edmd
