const rules = [
  'no-const-assign', 'no-dupe-keys', 'no-fallthrough', 'no-self-compare', 'no-shadow', 'no-undef',
  'no-unreachable', 'no-unsafe-optional-chaining', 'no-unused-vars', 'no-var', 'prefer-const', 'use-isnan',
];

export default [{
  languageOptions: { globals: { devicePixelRatio: 'readonly' } },
  rules: { ...Object.fromEntries(rules.map(rule => [rule, 'error'])), eqeqeq: ['error', 'smart'] },
}];
