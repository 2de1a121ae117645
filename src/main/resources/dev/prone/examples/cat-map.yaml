# Arnold's cat map on the unit torus, and its inverse on [-1/2, 1/2]².
defaults:
  horizon: 1
  trial: {type: fourier, order: 9, domain: [0, 1]}
  test: {type: fourier, order: 3, domain: [0, 1]}
streams:
  - match: cat-map-square
    trial: {type: fourier, order: 3, domain: [0, 1]}
  - match: cat-map-inverse
    trial: {type: terms, terms: [x - y - round(x - y), 2*y - x - round(2*y - x)]}
    test: {type: terms, terms: [sqrt(12)*x, sqrt(12)*y]}
