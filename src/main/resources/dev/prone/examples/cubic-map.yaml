# The cubic map, with the paper's nine terms.
defaults:
  trial:
    - type: terms
      terms: [x, x^2, x^3, x^4, x^5, sin(pi*x), sin(2*pi*x), cos(pi*x), cos(2*pi*x)]
streams:
  - match: cubic-map-sparse
    sparse: {method: stlsq, threshold: 0.01}
