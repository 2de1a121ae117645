const rules = [
  'no-const-assign', 'no-dupe-keys', 'no-fallthrough', 'no-self-compare', 'no-shadow', 'no-undef',
  'no-unreachable', 'no-unsafe-optional-chaining', 'no-unused-vars', 'no-var', 'prefer-const', 'use-isnan',
];

const globals = [
  'addEventListener', 'atob', 'confirm', 'devicePixelRatio', 'dispatchEvent', 'document', 'Event', 'fetch', 'ImageData',
  'location', 'matchMedia', 'Option', 'scrollTo', 'sessionStorage', 'URL', 'URLSearchParams', 'XMLHttpRequest',
];

// These are older than the check.
const older = [
  'web/page/{cards,channels,chart,dom,fleet,forecast,links,live,main,records,stream,track,welcome,words}.js',
];

export default [{ ignores: ['target/', ...older.map(path => `src/main/resources/dev/prone/${path}`)] }, {
  languageOptions: { globals: Object.fromEntries(globals.map(name => [name, 'readonly'])) },
  rules: { ...Object.fromEntries(rules.map(rule => [rule, 'error'])), eqeqeq: ['error', 'smart'] },
}];
