defaults: {horizon: 3}
streams:
  - {match: "seasons", horizon: 24}
  - {match: "wide-field", horizon: 2}
  - {match: "automatic-controls", controls: [valve], horizon: 6}
  - {match: "explicit-controls", controls: [valve], horizon: 6, delays: 1, trial: [{type: polynomial, degree: 2}], half-life: 300}
  - {match: "explicit-warm-up", delays: 1, trial: [{type: polynomial, degree: 1}, {type: rbf, centres: 6, warm-up: 60}]}
  - {match: "explicit-pairs", preset: sindy}
  - {match: "explicit-*", delays: 3, trial: [{type: polynomial, degree: 2}], half-life: 400}
