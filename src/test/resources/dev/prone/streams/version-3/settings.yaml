defaults: {horizon: 3}
streams:
  - {match: devices, horizon: 12, zone: Europe/Vienna, quantiles: [0.1, 0.9]}
  - {match: averaged, step: 5m}
  - {match: tank, limits: {level: {above: 95}}}
  - {match: field, horizon: 1}
  - {match: planned, controls: [valve]}
  - {match: totals, horizon: 48, totals: 1d, holidays: AT}
  - {match: explicit-pod, trial: [{type: pod, rank: 3}]}
  - {match: explicit-debiased, preset: dmd, delays: 2, debias: true}
  - {match: explicit-rates, trial: [{type: polynomial, degree: 1}], derivative: true}
  - {match: explicit-slow, trial: [{type: class, class: dev.prone.streams.Gate}]}
