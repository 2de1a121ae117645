// How numbers, times and states are put into words.

import { angleUnit, bearing } from './angles.js';
import { el } from './dom.js';

export const UNKNOWN = '–';

export function number(value, digits = 4) {
  if (value == null) return UNKNOWN;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) {
    return value.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e');
  }
  const whole = Math.floor(Math.log10(size || 1)) + 1;
  return value.toLocaleString(undefined, { maximumSignificantDigits: Math.max(digits, whole) });
}

export function percent(share) {
  return share == null ? UNKNOWN : `${number(100 * share, 2)}%`;
}

/** Enough for any reading, and too few for the last digits of a double to show. */
export const ALL_DIGITS = 13;

/** A channel's value: a reading if it was `measured`, and else a forecast. */
export function quantity(value, kind, measured, digits = 4) {
  if (value == null) return UNKNOWN;
  if (kind?.type === 'angle') return `${number(bearing(value, kind), digits)}${angleUnit(kind).sign}`;
  if (kind?.type !== 'state') return number(value, digits);
  return measured ? { 0: 'off', 1: 'on' }[value] ?? number(value, digits) : `${Math.round(100 * value)}% likely on`;
}

const KINDS = {
  counter: 'running total',
  state: 'on or off, forecast as the chance of on',
};

/** What a channel was taken for. */
export function kindName({ type, min, max }) {
  if (type === 'angle') return angleUnit({ min, max }).name;
  if (type !== 'bounded' || (min ?? max) == null) return KINDS[type] ?? 'plain number';
  if (min == null) return `never above ${number(max, 6)}`;
  return max == null ? `never below ${number(min, 6)}` : `between ${number(min, 6)} and ${number(max, 6)}`;
}

export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function counted(count, noun) {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

const UNITS = [[86400, 'd'], [3600, 'h'], [60, 'min'], [1, 's'], [0.001, 'ms']];

export function span(seconds, digits = 3) {
  const [size, unit] = UNITS.find(([length]) => seconds >= (length > 1 ? 1.5 : 1) * length) ?? UNITS.at(-1);
  return `${number(seconds / size, digits)} ${unit}`;
}

export function ago(time, now) {
  if (!time) return 'never';
  const seconds = Math.floor((now - Date.parse(time)) / 1000);
  return seconds < 3 ? 'just now' : `${span(seconds, 1)} ago`;
}

export function moment(time) {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium', hourCycle: 'h23' });
}

const CLEARLY_WORSE = 1.1;
const CHANNEL_FAILS = 1.5;

/** Skill is the share of the last value's squared error that the forecast avoids. */
export function skill({ errorRatio: ratio, worstErrorRatio }) {
  if (ratio == null) return { text: UNKNOWN, share: 0, tone: '' };
  if (ratio > CLEARLY_WORSE) return { text: `${number(ratio, 2)}× worse`, share: 0, tone: 'warn' };
  if (worstErrorRatio > CHANNEL_FAILS) return { text: 'Mixed', share: 0, tone: 'warn', detail: `a channel is ${number(worstErrorRatio, 2)}× worse than the last value` };
  const share = 1 - ratio;
  const text = share > 0.99 ? Math.min(99.9, 100 * share).toFixed(1) : Math.round(100 * share);
  return { text: `${text}%`, share, tone: share > 0.05 ? 'good' : '' };
}

export function statusPill({ status, alerts }) {
  const pill = (tone, text, title) => el(`span.pill.${tone}`, { title }, text);
  if (alerts.includes('set-aside')) return pill('bad', 'Set aside', 'It failed, and is no longer learned.');
  if (alerts.includes('silent')) return pill('bad', 'Silent', 'Its readings have stopped.');
  if (alerts.length > 0) return pill('bad', 'Alert', 'It has an open alert.');
  if (status === 'fallback') return pill('warn', 'Fallback', 'The model ran away, so the last value stands in.');
  if (status === 'ready') return pill('good', 'Ready', 'It is being forecast.');
  return pill('', 'Warming up', 'Too little has been seen yet.');
}

const MILD_ALERTS = new Set(['restarted', 'ignored-channel', 'unread-field', 'slow', 'clock', 'unsupported']);

export function alertTone(kind) {
  return MILD_ALERTS.has(kind) ? 'warn' : 'bad';
}

export function tag(word, tone) {
  return el(`span.tag.${tone}`, String(word).replaceAll('-', ' '));
}
