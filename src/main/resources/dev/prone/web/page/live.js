// The connection to the service, and the notice that says when the page cannot be trusted.

import { el, fill } from './dom.js';
import { moment } from './words.js';

const SILENCE_MILLIS = 15000;
const RETRY_MILLIS = 2000;

let clockOffset = 0;
let freshAt = null;

/** By the service's clock, so that ages are right on a computer whose own is not. */
export function now() {
  return Date.now() + clockOffset;
}

function announce(tone, word, headline, detail) {
  const pulse = document.getElementById('pulse');
  const notice = document.getElementById('notice');
  pulse.className = `pulse ${tone}`;
  fill(pulse, word);
  notice.hidden = !headline;
  fill(notice, headline && [el('strong', headline), ` ${detail}`]);
  document.body.classList.toggle('cut-off', word === 'Offline' || word === 'No data');
}

export function announceIdle(word) {
  announce('', word);
}

function lastUpdate() {
  return freshAt ? ` What you see is from ${moment(freshAt)}.` : '';
}

function announceLoss() {
  announce('bad', 'Offline', 'No connection to PRONE.', `Trying again.${lastUpdate()}`);
}

function announceProblem({ cause, cure }) {
  announce('warn', 'No data', cause, cure + lastUpdate());
}

function announceHealth({ ready, problem }, staleness) {
  if (problem && problem.status !== 404) return announceProblem(problem);
  if (!ready) {
    return announce('warn', 'Not learning', 'This instance is not learning.',
      'It is starting, or has lost Kafka. Forecasts may be out of date.');
  }
  freshAt = now();
  return staleness ? announce('warn', 'Stale', 'The data is stale.', staleness) : announce('good', 'Live');
}

/** A refusal is thrown as the problem that the service sent. */
export async function get(route) {
  const response = await fetch(route, { signal: AbortSignal.timeout(4 * SILENCE_MILLIS) });
  if (response.status === 401) dispatchEvent(new Event('signedout'));
  const body = await response.json();
  if (!response.ok) throw body;
  return body;
}

async function checkSession() {
  const session = await get('api/session').catch(() => null);
  if (session && !session.admitted) dispatchEvent(new Event('signedout'));
}

/**
 * Hands server-sent events to their handlers until the returned function is called. A hidden tab
 * lets go of its connection: browsers allow few, and the service need not read for it.
 */
export function subscribe(route, handlers, staleness = () => null) {
  let source;
  let timer;
  const close = () => {
    clearTimeout(timer);
    source?.close();
  };
  const lose = () => {
    close();
    announceLoss();
    checkSession();
    timer = setTimeout(open, RETRY_MILLIS);
  };
  const expectMore = () => {
    clearTimeout(timer);
    timer = setTimeout(lose, SILENCE_MILLIS);
  };
  const health = report => {
    clockOffset = Date.parse(report.now) - Date.now();
    handlers.health?.(report);
    announceHealth(report, staleness());
  };
  const open = () => {
    close();
    if (document.hidden) return;
    source = new EventSource(route);
    source.onerror = lose;
    expectMore();
    for (const [name, handler] of Object.entries({ ...handlers, health })) {
      source.addEventListener(name, event => {
        expectMore();
        handler(JSON.parse(event.data));
      });
    }
  };
  document.addEventListener('visibilitychange', open);
  open();
  return () => {
    document.removeEventListener('visibilitychange', open);
    close();
  };
}

/** Repeats a job until the returned function is called; a slow one is repeated more rarely. */
export function repeat(millis, job) {
  let stopped = false;
  let timer;
  const run = async () => {
    const start = performance.now();
    if (!document.hidden) await job(() => !stopped);
    if (!stopped) timer = setTimeout(run, Math.max(millis, 5 * (performance.now() - start)));
  };
  run();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}

/** Keeps a view that has no events current, and the notice with it. */
export function poll(route, show) {
  return repeat(2000, async wanted => {
    try {
      const body = await get(route);
      if (!wanted()) return;
      show(body);
      announceHealth({ ready: true });
    } catch (failure) {
      if (wanted()) (failure.cure ? announceProblem : announceLoss)(failure);
    }
  });
}
