// uPlot, with the page's colours, a readout for pointer and keyboard, and marks on the x axis.
// A backtest's report holds it too, in one module with the files that it imports.

import uPlot from './uPlot.esm.js';
import { angleUnit, bearing, wraps } from './angles.js';
import { el, fill } from './dom.js';
import { drawMarks } from './marks.js';
import { ALL_DIGITS, moment, number, percent, quantity } from './words.js';

const FONT = '11px system-ui, sans-serif';

/** For ticks this far apart: the label, and what to add when the year or the day changes. */
const TIME_TICKS = [
  [365 * 86400, '{YYYY}', null, null],
  [28 * 86400, '{MMM}', '\n{YYYY}', null],
  [86400, '{D} {MMM}', '\n{YYYY}', null],
  [60, '{HH}:{mm}', '\n{D} {MMM} {YYYY}', '\n{D} {MMM}'],
  [1, '{HH}:{mm}:{ss}', '\n{D} {MMM} {YYYY}', '\n{D} {MMM}'],
  [0.001, '{ss}.{fff} s', '\n{D} {MMM} {HH}:{mm}', '\n{D} {MMM} {HH}:{mm}'],
].map(([step, label, year, day]) => [step, label, year, null, day, null, null, null, 1]);

const TIME_STEPS = [
  [0.001, [1, 2, 5, 10, 20, 50, 100, 200, 500]],
  [1, [1, 2, 5, 10, 20, 30]],
  [60, [1, 2, 5, 10, 20, 30]],
  [3600, [1, 2, 3, 6, 12]],
  [86400, [1, 2, 4, 7, 15, 30, 60, 90, 180, 365, 730, 1825, 3650, 9125, 36500]],
].flatMap(([unit, counts]) => counts.map(count => Number((unit * count).toFixed(3))));

const WHOLE_STEPS = Array.from({ length: 16 }, (_, power) => [1, 2, 5].map(digit => digit * 10 ** power)).flat();

/** In spans of the data. */
const LIMIT_REACH = 2;

const colours = new Map();
addEventListener('themechange', () => colours.clear());

function colour(name) {
  if (!colours.has(name)) colours.set(name, getComputedStyle(document.body).getPropertyValue(`--${name}`));
  return colours.get(name);
}

export const { join } = uPlot;

/** Logarithmic axes are drawn as linear ones of the exponent, which copes with any range. */
export function exponent(value) {
  return value > 0 ? Math.log10(value) : null;
}

export function key(...entries) {
  return el('.key', entries.map(([name, label]) => el(`span.${name}`, { style: { '--swatch': `var(--${name})` } }, label)));
}

function axis(more) {
  const stroke = () => colour('soft');
  return { stroke, font: FONT, ticks: { show: false }, grid: { stroke: () => colour('grid'), width: 1 }, ...more };
}

/** uPlot finds no ticks for very large or small values, so those are drawn in a unit near them. */
function unitOf(columns) {
  const largest = columns.flat().reduce((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);
  return largest > 1e12 || (largest < 1e-6 && largest > 1e-300) ? 10 ** Math.floor(Math.log10(largest)) : 1;
}

function tickLabels(ticks) {
  const digits = [3, 5, 7, 10, 15].find(count => ticks.every(tick => Math.abs(tick.toPrecision(count) - tick) <= 1e-3 * (ticks[1] - ticks[0])));
  return ticks.map(tick => number(tick, digits));
}

function xAxis({ x, xLabel, xText }) {
  if (x === 'time') return axis({ values: TIME_TICKS, incrs: TIME_STEPS, space: 72, size: 38 });
  return axis({
    values: (plot, ticks) => (xText ? ticks.map(xText) : tickLabels(ticks)),
    ...(x === 'whole' && { incrs: WHOLE_STEPS }),
    ...(xLabel && { label: xLabel, labelFont: FONT, labelSize: 14 }),
    space: xText ? 150 : 56,
    size: 24,
  });
}

/** How the axis of a kind of channel differs from a plain one. */
function kindAxis(kind) {
  if (kind?.type === 'state') return { splits: () => [0, 0.5, 1], values: (plot, ticks) => ticks.map(percent) };
  if (kind?.type !== 'angle') return false;
  const unit = angleUnit(kind);
  return { ...unit.ticks, values: (plot, ticks) => ticks.map(tick => number(bearing(tick, kind), 5) + unit.sign) };
}

function yAxis({ log, whole, format = number }, unit, more) {
  return axis({
    values: (plot, ticks) => (log ? ticks.map(tick => format(10 ** tick)) : tickLabels(ticks.map(tick => tick * unit()))),
    size: (plot, labels) => Math.max(46, 14 + 7 * Math.max(0, ...(labels ?? []).map(label => label.length))),
    space: 26,
    ...((log || whole) && { incrs: WHOLE_STEPS }),
    ...more,
  });
}

/** A limit that is far from the data would flatten them, so it is left off the scale. */
function yScale({ log, whole, share, including = [] }, limits = () => []) {
  const range = (plot, least, most) => {
    const reach = LIMIT_REACH * (most - least) || Infinity;
    const near = limits().filter(({ y, due }) => due || (y > least - reach && y < most + reach)).map(({ y }) => y);
    const low = Math.min(least ?? 0, ...[including].flat(), ...near);
    const high = Math.max(most ?? 0, ...[including].flat(), ...near);
    if (log) return [Math.floor(low - 0.05), Math.max(high + 0.25, Math.floor(low - 0.05) + 1)];
    if (share) return [0, 1.05];
    if (whole) return [0, Math.ceil(1.1 * high) + 1];
    const flat = high - low <= 1e-12 * Math.abs(high);
    const margin = flat ? 0.1 * Math.abs(high) || 1 : 0.08 * (high - low);
    return [low - margin, high + margin];
  };
  return { range };
}

function line({ colour: name, width = 1.6, dash, dots, scale = 'y', measured, around }, { kind, spanGaps }) {
  const stroke = () => colour(name);
  const show = (plot, series) => width > 0 && plot.data[series].filter(value => value != null).length <= (dots ? 60 : 1);
  const gaps = (plot, series, first, last, missing) => [...(spanGaps ? [] : missing), ...wraps(plot, around ?? series, kind)].sort(([a], [b]) => a - b);
  return {
    stroke,
    width,
    dash,
    scale,
    points: { show, size: 6, width: 0, stroke, fill: stroke },
    ...(kind?.type === 'angle' ? { gaps } : { spanGaps }),
    ...(kind?.type === 'state' && measured && { paths: uPlot.paths.stepped({ align: 1 }) }),
  };
}

export class Chart {
  #plot = null;
  #extras = {};
  #unit = 1;
  #readout = el('.readout', { hidden: true, 'aria-live': 'off' });
  #waiting = el('p.waiting');
  #resizing = new ResizeObserver(() => this.#plot?.setSize(this.#size()));
  #redraw = () => this.#plot?.redraw(false, true);

  /**
   * `design` has height, lines ({label, colour}), y and y2 ({log, whole, share, including, format}), bands
   * (each the numbers of its upper and lower line), padded, spanGaps, xLabel, onZoom, and x: 'time', 'whole'
   * or 'plain'. `xText` names a place on a whole or plain x.
   * A line of readings is `measured`, and a bound has the number of the line that it lies `around`.
   */
  constructor(design) {
    this.design = { y: {}, ...design };
    const attributes = {
      tabindex: 0,
      role: 'img',
      'data-stop': '',
      style: { height: `${design.height}px` },
      onkeydown: event => this.#step(event),
      onblur: () => this.#plot?.setCursor({ left: -10, top: -10 }),
    };
    this.node = el('.chart', attributes, this.#readout, this.#waiting);
    this.#resizing.observe(this.node);
    addEventListener('themechange', this.#redraw);
  }

  /** `extras` has label (for screen readers), waiting (shown with no data), marks, limits, future, level, x, view ({min, max} of x), kind, and other lines and bands. */
  show(data, extras) {
    this.#extras = extras;
    this.node.ariaLabel = extras.label;
    this.#waiting.hidden = data.slice(1).some(values => values.some(value => value != null));
    if (!this.#waiting.hidden) return fill(this.#waiting, extras.waiting);
    const { x = this.design.x, kind, lines = this.design.lines, bands = this.design.bands } = extras;
    const relabelled = lines.length !== this.design.lines.length || lines.some(({ label }, i) => label !== this.design.lines[i].label);
    if (relabelled || x !== this.design.x || kind?.type !== this.design.kind?.type || kind?.min !== this.design.kind?.min || kind?.max !== this.design.kind?.max) {
      Object.assign(this.design, { x, kind, lines, bands });
      this.#plot?.destroy();
      this.#plot = null;
    }
    const [xs, ...ys] = data;
    this.#unit = this.design.y.log ? 1 : unitOf([...ys, [extras.level?.y]]);
    const scaled = [xs, ...ys.map(values => Array.from(values, value => value && value / this.#unit))];
    if (this.#plot) this.#plot.setData(scaled);
    else this.#plot = new uPlot(this.#options(), scaled, this.node);
  }

  #size() {
    return { width: this.node.clientWidth || 300, height: this.design.height };
  }

  #options() {
    const { x, y, y2, lines, bands = [], kind } = this.design;
    const unit = () => this.#unit;
    const limits = () => (this.#extras.limits ?? []).map(limit => ({ ...limit, y: limit.y / this.#unit }));
    const range = (plot, low, high) => {
      const { view } = this.#extras;
      if (view) return [view.min, view.max];
      // uPlot gives a lone time a range of a thousand days.
      const [first, last] = plot.data[0].length === 1 ? [plot.data[0][0], plot.data[0][0]] : [low, high];
      return first === last || this.design.padded ? [first - 0.6, last + 0.6] : [first, last];
    };
    return {
      ...this.#size(),
      padding: [14, y2 ? 0 : 22, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: Boolean(this.design.onZoom), y: false, setScale: false }, points: { show: false } },
      scales: { x: { time: x === 'time', range }, y: kind?.type === 'state' ? { range: [-0.08, 1.08] } : yScale(y, limits), ...(y2 && { y2: yScale(y2) }) },
      axes: [xAxis(this.design), yAxis(y, unit, kindAxis(kind)), ...(y2 ? [yAxis(y2, unit, { scale: 'y2', side: 1, grid: { show: false } })] : [])],
      series: [{}, ...lines.map(each => line(each, this.design))],
      bands: bands.map(series => ({ series, fill: () => colour('band') })),
      hooks: { draw: [plot => drawMarks(plot, this.#extras, colour, this.#unit)], setCursor: [plot => this.#read(plot)], setSelect: [plot => this.#zoom(plot)] },
    };
  }

  #read({ cursor: { idx, left }, data, width, over, scales }) {
    this.#readout.hidden = idx == null || left < 0 || idx >= data[0].length;
    if (this.#readout.hidden) return;
    const { x, xLabel, xText, lines, kind } = this.design;
    // A forecast gets the digits that tell the chart's values apart.
    const { min, max } = scales.y;
    const digits = Math.min(ALL_DIGITS, Math.max(6, 4 + Math.ceil(Math.log10(Math.abs(max) / (max - min)) || 0)));
    const values = lines.map(({ label, scale = 'y', measured }, i) => {
      const { log, format = value => quantity(value, kind, measured, measured ? ALL_DIGITS : digits) } = this.design[scale];
      const value = data[i + 1][idx];
      return value != null && label != null && `\n${label}: ${format(log ? 10 ** value : value * this.#unit)}`;
    });
    fill(this.#readout, el('span.soft', x === 'time' ? moment(1000 * data[0][idx]) : xText?.(data[0][idx]) ?? `${xLabel ?? 'at'} ${number(data[0][idx], 8)}`), values);
    const at = left + over.offsetLeft;
    this.#readout.style.left = `${Math.max(0, at > width / 2 ? at - this.#readout.offsetWidth - 12 : at + 12)}px`;
  }

  #zoom(plot) {
    const { left, width } = plot.select;
    if (width < 5) return;
    plot.setSelect({ width: 0, height: 0 }, false);
    this.design.onZoom(plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x'));
  }

  #step(event) {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!by || !this.#plot) return;
    event.preventDefault();
    const xs = this.#plot.data[0];
    const index = Math.max(0, Math.min(xs.length - 1, (this.#plot.cursor.idx ?? xs.length) + by * (event.shiftKey ? 10 : 1)));
    this.#readout.ariaLive = 'polite';
    this.#plot.setCursor({ left: Math.max(0, this.#plot.valToPos(xs[index], 'x')), top: 1 });
  }

  close() {
    removeEventListener('themechange', this.#redraw);
    this.#resizing.disconnect();
    this.#plot?.destroy();
  }
}
