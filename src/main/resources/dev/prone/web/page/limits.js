// A stream's limits: in words, and as a chart draws them.

import { turn } from './angles.js';
import { el } from './dom.js';
import { position } from './track.js';
import { ago, counted, number, span } from './words.js';

function named({ side, limit }) {
  return `${side} ${number(limit, 15)}`;
}

function unitOf({ expected }) {
  return { string: 'seconds', number: 'plain' }[typeof expected] ?? 'steps';
}

function soon(timeLeft, unit) {
  return `in ${{ seconds: () => span(timeLeft, 2), plain: () => number(timeLeft, 3), steps: () => counted(timeLeft, 'step') }[unit]()}`;
}

/** A date counts down by the clock. Steps and plain times count from the last reading. */
function due({ expected, timeLeft }, unit, now) {
  if (unit !== 'seconds') return soon(timeLeft, unit);
  const left = (Date.parse(expected) - now) / 1000;
  return left >= 1 ? soon(left, unit) : `was due ${ago(expected, now)}`;
}

/** The fleet's cell for a stream's most urgent limit. */
export function timeLeftCell(limit, now) {
  if (!limit) return null;
  if (limit.timeLeft == null) return el('span.soft', 'No limit ahead');
  return [
    el('strong.left', limit.timeLeft === 0 ? 'Passed' : due(limit, limit.unit, now)),
    el('span.soft.about.clip', `${limit.channel} ${named(limit)}`),
  ];
}

/** How a channel with an open alert stands to its limit now. The alert's own words are as old as it is. */
export function limitNow(channel, { limits = [] }, now) {
  const limit = limits.find(each => each.channel === channel);
  if (!limit) return null;
  if (limit.timeLeft === 0) return `'${channel}' is past the limit, ${named(limit)}.`;
  if (limit.timeLeft == null) return `'${channel}' is no longer expected to go ${named(limit)}.`;
  return `'${channel}' is expected to go ${named(limit)}: ${due(limit, unitOf(limit), now)}.`;
}

/** A status is a little older than the forecast, so the time left is counted anew. */
function crossingOf({ expected, timeLeft }, { status, forecast }) {
  if (!(timeLeft > 0)) return null;
  const x = expected == null ? status.accepted - 1 + timeLeft : position({ time: expected });
  const left = x - position(forecast);
  return left > 0 ? { x, label: `expected ${soon(left, unitOf({ expected }))}` } : null;
}

/** A channel's limits for its chart. An angle's are placed around its latest reading as that is drawn. */
export function limitLines(track, channel, readings) {
  const kind = track.kindOf(channel);
  const near = kind?.type === 'angle' ? readings.findLast(value => value != null) : null;
  return (track.status?.limits ?? []).filter(limit => limit.channel === channel).map(limit => ({
    y: near == null ? limit.limit : near + turn(limit.limit, near, kind),
    label: `limit: ${named(limit)}`,
    due: limit.timeLeft != null,
    crossing: crossingOf(limit, track),
  }));
}

/** The same for a screen reader. */
export function limitWords(lines) {
  return lines.map(({ label, crossing }) => `; ${label}${crossing ? `, ${crossing.label}` : ''}`).join('');
}
