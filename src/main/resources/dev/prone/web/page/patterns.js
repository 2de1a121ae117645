// A stream's order and cycles. Streams that have none, such as explicit models, show nothing here.

import { card, chartCard, overTime } from './cards.js';
import { el, fill } from './dom.js';
import { counted, number, sentence } from './words.js';

/** A cycle that keeps its phase for this many steps is as steady as can be told. */
const STEADY_STEPS = 200;
const TOO_LITTLE = 'There is too little to measure.';

/** The sentence at the top of a stream's page. */
export function patternsHeadline() {
  const node = el('p.headline', { hidden: true });
  const show = ({ status: { diagnostics } }) => {
    node.hidden = diagnostics?.summary == null;
    if (node.hidden) return;
    fill(node, el('strong', `${sentence(diagnostics.summary)}.`),
      el('span.soft', ` Order ${diagnostics.order}, from the last ${counted(diagnostics.orderSteps, 'step')}.`));
  };
  return { node, show, close() {} };
}

function persistence({ period, damping }) {
  if (Math.abs(damping) * Math.max(STEADY_STEPS, 5 * period) < 1) return 'Steady';
  return damping < 0 ? 'Growing' : `Fades in ${counted(Number((1 / (damping * period)).toPrecision(2)), 'cycle')}`;
}

function cyclesCard() {
  const body = el('div');
  const row = cycle => el('tr', el('th', { scope: 'row' }, cycle.label), el('td', persistence(cycle)),
    el('td', Object.entries(cycle.channels).map(([name, amplitude]) => el('div', name, el('span.soft', ` ± ${number(amplitude, 2)}`)))));
  const show = ({ status }) => {
    const cycles = status.diagnostics?.cycles ?? [];
    fill(body, cycles.length === 0 ? el('p.waiting', 'No cycle stands out from the noise.') : el('table.cycles',
      el('thead', el('tr', ['Every', 'Lasts', 'Swings'].map(label => el('th', { scope: 'col' }, label)))),
      el('tbody', cycles.map(row))));
  };
  return { node: card('Cycles', 'What repeats, clearest first, and how far it moved each channel on average.', body), show, close() {} };
}

function predictabilityCard() {
  const draw = ({ status: { diagnostics } }) => {
    const { predictability = [], chance, order } = diagnostics ?? {};
    const marks = [{ x: order + 0.5, label: `order ${order}`, tone: 'good' }];
    return [[predictability.map((_, i) => i + 1), predictability], { marks, level: { y: chance, label: 'chance' }, waiting: TOO_LITTLE }];
  };
  return chartCard({
    title: 'Predictability',
    meaning: 'How well each pattern carries from past to future. Those above chance count: two for a cycle, one for a drift.',
    design: { x: 'whole', xLabel: 'pattern', padded: true, y: { share: true }, lines: [{ label: 'Correlation', colour: 'accent', dots: true }] },
    source: track => track.status,
    draw,
  });
}

function orderCard() {
  return chartCard({
    title: 'Order over time',
    meaning: 'How many patterns there are. A rise of two is usually a new cycle.',
    design: { x: 'time', y: { whole: true }, lines: [{ label: 'Order', colour: 'accent' }] },
    source: track => track.trend.at(-1),
    draw: track => overTime(track, TOO_LITTLE, refresh => refresh.order ?? null),
  });
}

export function patternCards() {
  const cards = [cyclesCard(), predictabilityCard(), orderCard()];
  const node = el('.grid.patterns', { hidden: true }, cards.map(each => each.node));
  const show = track => {
    node.hidden = track.status.diagnostics?.order == null;
    if (!node.hidden) cards.forEach(each => each.show(track));
  };
  return { node, show, close: () => cards.forEach(each => each.close()) };
}
