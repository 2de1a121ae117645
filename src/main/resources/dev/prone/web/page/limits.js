// A stream's limits: in words, and as a chart draws them.

import { turn } from './angles.js';
import { el } from './dom.js';
import { position } from './track.js';
import { counted, number, span } from './words.js';

function named({ side, limit }) {
  return `${side} ${number(limit, 15)}`;
}

function unitOf({ expected }) {
  return { string: 'seconds', number: 'plain' }[typeof expected] ?? 'steps';
}

function soon(timeLeft, unit) {
  return `in ${{ seconds: () => span(timeLeft, 2), plain: () => number(timeLeft, 3), steps: () => counted(timeLeft, 'step') }[unit]()}`;
}

/** The fleet's cell for a stream's most urgent limit. */
export function timeLeftCell(limit) {
  if (!limit) return null;
  if (limit.timeLeft == null) return el('span.soft', 'None expected');
  return [
    el('strong.left', limit.timeLeft === 0 ? 'Passed' : soon(limit.timeLeft, limit.unit)),
    el('span.soft.about.clip', `${limit.channel} ${named(limit)}`),
  ];
}

/** An open alert's message is as old as the alert, so this follows it. */
export function limitNow({ kind, channel }, { limits = [] }) {
  const limit = kind === 'limit' && limits.find(each => each.channel === channel);
  if (!limit) return null;
  const ahead = limit.timeLeft > 0 ? `expected ${soon(limit.timeLeft, unitOf(limit))}` : 'no crossing is expected';
  return el('strong', ` Latest: ${limit.timeLeft === 0 ? 'past the limit' : ahead}.`);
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
