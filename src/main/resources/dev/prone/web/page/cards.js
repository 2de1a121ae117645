// The cards of a stream's accuracy and model. Each gives {node, show(track), close}.

import { Chart, exponent, key } from './chart.js';
import { el, fill, meter } from './dom.js';
import { streamRoute } from './links.js';
import { get, repeat } from './live.js';
import { alertTone, counted, number, percent } from './words.js';

const HEIGHT = 200;
const RATIO = { log: true, including: 0, format: percent };
const LAST_VALUE = { y: 0, label: 'repeating the last value' };
const UNSCORED = 'No forecast has been scored yet.';
const NO_MODEL = 'No model yet.';

const MEMBERS = new Map([
  ['prior', 'Means, seasons and trends, weighed by a trained network and corrected by this stream'],
  ['last value', 'Repeats the last reading'],
  ['last cycle', 'Repeats the last cycle'],
  ['own past', 'Each channel from its own past, step by step'],
  ['analogue', 'What followed the most similar stretches of the past'],
]);

export function card(title, meaning, ...content) {
  return el('section.card', el('h3', title), el('p.meaning', meaning), content);
}

/** `draw` gives a chart's data and extras; it is skipped while `source` gives the same as before. */
export function chartCard({ title, meaning, design, footer, source, draw }) {
  const chart = new Chart({ height: HEIGHT, ...design });
  let drawn = {};
  const show = track => {
    if (source(track) === drawn) return;
    drawn = source(track);
    const [data, extras] = draw(track);
    chart.show(data, { label: title, ...extras });
  };
  return { node: card(title, meaning, chart.node, footer), show, close: () => chart.close() };
}

function numbered(values = []) {
  return [values.map((_, i) => i + 1), values.map(exponent)];
}

/** The model's refreshes on the wall clock, with the alerts among them. */
export function overTime(track, waiting, ...fields) {
  const seconds = record => Date.parse(record.published) / 1000;
  const refreshes = track.trend.filter((refresh, i) => refresh.published !== track.trend[i + 1]?.published);
  const marks = track.alerts.slice(-20).map(alert => ({ x: seconds(alert), label: alert.kind, tone: alertTone(alert.kind) }));
  return [[refreshes.map(seconds), ...fields.map(field => refreshes.map(field))], { waiting, marks }];
}

export function errorByStepCard() {
  return chartCard({
    title: 'Error by step ahead',
    meaning: 'Squared error as a share of that of repeating the last value: below the line, the forecast is worth having.',
    design: { x: 'whole', xLabel: 'steps ahead', padded: true, y: RATIO, lines: [{ label: 'Error', colour: 'accent', dots: true }] },
    source: track => track.status,
    draw: ({ status }) => [numbered(status.diagnostics?.errorRatioByStep), { level: LAST_VALUE, waiting: UNSCORED }],
  });
}

export function errorOverTimeCard() {
  return chartCard({
    title: 'Error over time',
    meaning: 'The same share, over all steps ahead: it falls as the stream is learned, and jumps when its behaviour changes.',
    design: { x: 'time', y: RATIO, lines: [{ label: 'Error', colour: 'accent' }] },
    source: track => track.trend.at(-1),
    draw: track => {
      const [data, extras] = overTime(track, UNSCORED, refresh => exponent(refresh.errorRatio));
      return [data, { ...extras, level: LAST_VALUE }];
    },
  });
}

export function spectrumCard() {
  const verdict = el('p.key');
  const draw = ({ status: { diagnostics } }) => {
    const { singularValues = [], rank, suggestedRank } = diagnostics ?? {};
    const marks = [{ x: rank + 0.5, label: `rank ${rank}`, tone: 'good' }];
    if (suggestedRank !== rank) marks.push({ x: suggestedRank + 0.5, label: `suggested ${suggestedRank}`, tone: 'soft' });
    // There are no more modes than outputs, so the rank often lies beyond the last of them.
    if (rank > singularValues.length) marks[0] = { x: singularValues.length + 0.5, label: `all within rank ${rank}`, tone: 'good' };
    fill(verdict, diagnostics && `Chosen rank ${rank}; the data suggests ${suggestedRank}.`);
    return [numbered(singularValues), { marks, waiting: NO_MODEL }];
  };
  return chartCard({
    title: 'Singular spectrum',
    meaning: 'How strong each pattern (mode) is that the model carries into the next step.',
    design: { x: 'whole', xLabel: 'mode', padded: true, y: { log: true }, lines: [{ label: 'Singular value', colour: 'accent', dots: true }] },
    footer: verdict,
    source: track => track.status,
    draw,
  });
}

export function rankCard() {
  return chartCard({
    title: 'Rank and condition',
    meaning: 'Rank counts the directions the model uses; a high condition number means a fragile fit.',
    design: {
      x: 'time',
      y: { whole: true },
      y2: { log: true, format: value => (value < 1e4 ? number(value, 2) : value.toExponential(0).replace('+', '')) },
      lines: [{ label: 'Rank', colour: 'accent' }, { label: 'Condition', colour: 'past', scale: 'y2' }],
    },
    footer: key(['accent', 'Rank (left)'], ['past', 'Condition (right)']),
    source: track => track.trend.at(-1),
    draw: track => overTime(track, NO_MODEL, refresh => refresh.rank, refresh => exponent(refresh.conditionNumber)),
  });
}

export function weightsCard() {
  const bars = el('.bars');
  const node = card('The members’ weights', 'Several forecasters compete, and each counts by how well it did lately.', bars);
  const show = ({ status }) => {
    const weights = Object.entries(status.diagnostics?.weights ?? {});
    node.hidden = weights.length === 0;
    fill(bars, weights.map(([member, weight]) => [
      el('span', { title: MEMBERS.get(member) ?? 'All channels together' }, member),
      meter(weight),
      el('span.soft', `${Math.round(100 * weight)}%`),
    ]));
  };
  return { node, show, close() {} };
}

function loadingsTable(rows, size) {
  if (rows.length === 0) return el('p.waiting', 'No modes yet.');
  const cell = loading => {
    const background = `color-mix(in srgb, var(--${loading < 0 ? 'past' : 'accent'}) ${Math.round(42 * Math.abs(loading))}%, transparent)`;
    return el('td', { style: { background } }, Math.abs(loading) < 0.005 ? '·' : loading.toFixed(2));
  };
  return [
    el('table.modes',
      el('thead', el('tr', el('th', 'Mode'), rows[0].loadings.map((_, mode) => el('th', { scope: 'col' }, `${mode + 1}`)))),
      el('tbody', rows.map(({ name, loadings }) => el('tr', el('th', { scope: 'row' }, name), loadings.map(cell))))),
    size > rows.length && el('p.key', `The ${rows.length} that weigh most, of ${number(size)}.`),
  ];
}

/** Modes and equations come from the model record, which is fetched when there may be a new one. */
export function modelCards(id) {
  const [right, left, equations] = ['div', 'div', '.equations'].map(selector => el(selector, el('p.waiting', NO_MODEL)));
  const origin = el('p.key');
  equations.tabIndex = 0;
  const node = el('.stack',
    el('.grid.halves',
      card('Modes: what moves together', 'Each column is a pattern; channels of one colour move together in it, and against those of the other.', right),
      card('Modes: what drives them', 'How much each input feeds each pattern, with the largest scaled to 1. [-1] is one reading earlier.', left)),
    card('Equations', 'The rule that was learned: how each channel’s next value, [+1], follows from what is known now.', equations, origin));
  let wanted = null;
  let shown = null;
  const close = repeat(1500, async () => {
    const asked = wanted;
    const model = asked !== shown && await get(streamRoute(id, 'modes')).catch(() => null);
    if (!model) return;
    shown = asked;
    fill(right, loadingsTable(model.right, model.testSize));
    fill(left, loadingsTable(model.left, model.trialSize));
    fill(equations, model.equations.map(equation => el('p', equation)));
    fill(origin, `From ${counted(model.pairs, 'pair')} of readings${model.member ? `, by the member “${model.member}” alone; the forecast blends them all` : ''}.`,
      el('a', { href: streamRoute(id, 'model'), download: 'model.json' }, 'Download the whole model'));
  });
  return { node, show: ({ status }) => (wanted = status.modelPublished), close };
}
