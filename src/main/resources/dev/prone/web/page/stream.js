// One stream: its forecast, how far to trust it, and what was learned.

import { card, errorByStepCard, errorOverTimeCard, modelCards, rankCard, spectrumCard, weightsCard } from './cards.js';
import { channelCharts, channelPicker } from './channels.js';
import { key } from './chart.js';
import { copyButton, el, fill, offer, tile } from './dom.js';
import { fieldCard } from './field-card.js';
import { forecastKey, hindsightChart } from './forecast.js';
import { controlCharts, totalsCard } from './known.js';
import { historyCard } from './history.js';
import { limitNow } from './limits.js';
import { param, place, query, remember, streamRoute } from './links.js';
import { now, subscribe } from './live.js';
import { patternCards, patternsHeadline } from './patterns.js';
import { alertEntry, happened } from './records.js';
import { settingsCard } from './settings.js';
import { MOST_POINTS, Track } from './track.js';
import { UNKNOWN, ago, alertTone, counted, number, percent, skill, span, statusPill, tag } from './words.js';

const LENGTHS = [60, 150, 300, MOST_POINTS].map(readings => [readings, `${readings} readings`]);
const MOST_ALERTS_LISTED = 10;
const NOTABLE = 0.6;

function section(title, ...controls) {
  return el('.row.apart.section', el('h2', title), el('.row.loose', controls));
}

/** A select whose choice is kept in the address. */
function choice(label, name, track) {
  const onchange = ({ target }) => {
    remember({ [name]: target.value });
    track.changed();
  };
  const select = el('select', { onchange });
  return { node: el('label', label, select), among: (choices, usual) => offer(select, choices, param(name) ?? usual) };
}

function dated(forecast) {
  return typeof forecast?.time === 'string' && forecast.step > 0;
}

/** A number of steps, as a time if the stream has dates. */
function duration(steps, forecast) {
  return dated(forecast) ? span(steps * forecast.step) : counted(Number(steps.toPrecision(3)), 'step');
}

function unusualTile(forecast, points) {
  if (forecast?.unusual == null) return null;
  const highest = Math.max(forecast.unusual, ...points.map(({ unusual }) => unusual ?? 0));
  return tile('Unusual', forecast.unusual.toFixed(2), `of 1; at most ${highest.toFixed(2)} lately`, forecast.unusual >= NOTABLE ? 'warn' : '');
}

function figureTiles({ status, forecast, points }) {
  const { coverage = {}, periods = [], cycles } = status.diagnostics ?? {};
  const { text, tone, detail = 'against repeating the last value' } = skill(status.diagnostics ?? {});
  const shares = Object.values(coverage).filter(share => share != null);
  const horizon = forecast?.wholeSteps ?? Object.values(forecast?.values ?? {})[0]?.length;
  const reach = horizon && forecast.times?.length === horizon && dated(forecast) ? span((Date.parse(forecast.times.at(-1)) - Date.parse(forecast.time)) / 1000) : null;
  return [
    tile('Skill', text, detail, tone),
    tile('Within range', percent(shares.length > 0 ? shares.reduce((a, b) => a + b) / shares.length : null), 'of recent readings'),
    unusualTile(forecast, points),
    tile('Looks ahead', horizon ? reach ?? duration(horizon, forecast) : UNKNOWN, horizon && dated(forecast) ? `in ${counted(horizon, 'step')}` : 'from each reading'),
    tile('Readings', number(status.accepted), `of ${counted(status.channels, 'channel')}`),
    !cycles && periods.length > 0 && tile('Cycle', duration(periods[0], forecast),
      periods.length > 1 ? `and ${periods.slice(1).map(steps => duration(steps, forecast)).join(', ')}` : 'found in the readings'),
  ];
}

function caveat({ status, forecast }) {
  if (forecast?.thinned) return 'This stream is too wide for one Kafka record to hold its readings, so earlier forecasts stand in for them.';
  if (status.status === 'warming') return 'It is still warming up, so expect little of the forecast yet.';
  if (forecast?.extrapolated) return `Beyond the range that was learned, so trust it less: ${forecast.extrapolated.slice(0, 10).join(', ')}.`;
  return status.status === 'fallback' ? 'The model’s path ran away, so the last value stands in for it.' : '';
}

function hindsightCard(track, readings) {
  const chart = hindsightChart(200);
  const channel = choice('Channel', 'compare', track);
  const distance = choice('Forecast', 'ahead', track);
  const verdict = el('span');
  const node = card('Past forecasts against what happened', ['The closer the two lines, the better the forecast was.', verdict],
    chart.node, el('.row.apart', key(['ink', 'What happened'], ['past', 'What was forecast']), el('.row', channel.node, distance.node)));
  const show = () => {
    const distances = Object.keys(track.points.at(-1)?.ahead ?? { 1: null }).map(Number);
    const steps = distance.among(distances.map(count => [count, `${counted(count, 'step')} earlier`]), distances[1]);
    const miss = chart.show(track, channel.among(track.channels.map(name => [name, name])), readings(), steps);
    fill(verdict, miss != null && ` Here it is typically off by ${number(miss, 2)}.`);
  };
  return { node, show, close: chart.close };
}

function isSame(alert, other) {
  return ['kind', 'sequence', 'channel'].every(field => alert[field] === other[field]);
}

function banner(alert, status) {
  const { kind, channel, message, time } = alert;
  const present = kind === 'limit' && limitNow(channel, status, now());
  return el(`p.card.alarm.${alertTone(kind)}`, tag(kind, alertTone(kind)), ` ${present || message} `,
    time != null && el('span.soft', 'Open since ', happened(alert)));
}

function streamBody(id, track, onChannels) {
  const length = choice('Show', 'readings', track);
  const readings = () => length.among(LENGTHS, innerWidth < 720 ? 60 : 150);
  const [open, tiles, warning, alerts] = [el('.stack'), el('dl.tiles'), el('strong'), el('ul.entries')];
  const channels = channelCharts();
  const controls = controlCharts();
  const field = fieldCard(id);
  const cards = [channelPicker(id, onChannels), hindsightCard(track, readings), errorByStepCard(), errorOverTimeCard(),
    spectrumCard(), rankCard(), weightsCard(), modelCards(id), patternsHeadline(), patternCards(), totalsCard(), historyCard(id), settingsCard(id)];
  const [picker, hindsight, byStep, overTime, spectrum, rank, weights, model, headline, patterns, totals, past, settings] = cards.map(({ node }) => node);
  const node = el('.stack.live', { hidden: true }, headline, open, tiles, field.node,
    section('Forecast', forecastKey(), length.node),
    el('p.soft', 'What each channel did and where it is expected to go; the band is where it will most likely stay. ', warning),
    picker, channels.node, controls.node, totals, past,
    section('How well it does'), hindsight, el('.grid', byStep, overTime),
    section('What it has learned'), patterns, el('.grid', spectrum, rank, weights), model,
    section('Alerts', el('a', { href: `#/rejected${query({ search: id })}` }, 'Rejected records of this stream')),
    el('.card.flush', alerts), section('Settings'), settings);
  const show = () => {
    node.hidden = false;
    open.hidden = track.status.openAlerts.length === 0;
    fill(open, track.status.openAlerts.map(alert => banner(alert, track.status)));
    fill(tiles, figureTiles(track));
    // An automatic model has one singular value for each channel, which says nothing beside its order.
    spectrum.hidden = track.status.diagnostics?.order != null;
    fill(warning, caveat(track));
    const newest = track.alerts.slice(-MOST_ALERTS_LISTED).reverse();
    fill(alerts, newest.length > 0 ? newest.map(alert => alertEntry(alert, track.status.openAlerts.some(other => isSame(alert, other)))) : el('li.waiting', 'No recent alerts.'));
    channels.show(track, readings());
    controls.show(track, readings());
    field.show(track);
    cards.forEach(each => each.show(track));
  };
  return { node, show, close: () => [channels, controls, field, ...cards].forEach(each => each.close()) };
}

export function streamView() {
  const id = param('id') ?? '';
  const track = new Track();
  const body = streamBody(id, track, choose);
  const state = el('.row');
  const absent = el('p.card.waiting', 'Loading…');
  const pause = el('button', { id: 'pause', type: 'button', 'aria-pressed': 'false', onclick: togglePause }, 'Pause');
  let held = null;
  let stop;

  /** While paused, events wait; if too many gather, resuming connects afresh. */
  function togglePause() {
    const waiting = held;
    held = waiting ? null : [];
    pause.ariaPressed = `${!waiting}`;
    fill(pause, waiting ? 'Pause' : 'Paused');
    track.changed();
    if (waiting?.length >= MOST_POINTS) connect();
    else waiting?.forEach(take => take());
  }

  /** Other channels can only be shown as they are now. */
  function choose(channels) {
    if (held) {
      held = [];
      togglePause();
    }
    connect(channels);
  }

  function draw() {
    if (!track.status) return;
    absent.hidden = true;
    fill(state, statusPill(track.status), el('span.soft', held ? 'paused' : `last reading ${ago(track.status.lastSeen, now())}`));
    body.show();
  }

  function health({ problem }) {
    if (problem?.status !== 404) return track.changed();
    track.status = null;
    body.node.hidden = true;
    absent.hidden = false;
    fill(state);
    return fill(absent, 'There is no stream of this name. It will appear here with its first reading.');
  }

  function staleness() {
    return !held && track.status?.alerts.includes('silent') ? `This stream’s last reading came ${ago(track.status.lastSeen, now())}.` : null;
  }

  function connect(channel = place().params.getAll('channel')) {
    remember({ channel });
    stop?.();
    const handlers = Object.entries(track.handlers).map(([event, take]) =>
      [event, data => (held ? held.length < MOST_POINTS && held.push(() => take(data)) : take(data))]);
    stop = subscribe(streamRoute(id, 'events', { channel }), { ...Object.fromEntries(handlers), health }, staleness);
  }

  track.onChange = draw;
  connect();
  const node = el('.stack',
    el('.row.apart', el('.row', el('h1', id), state), el('.row', pause, copyButton('Copy link', () => location.href))),
    absent, body.node);
  const close = () => {
    stop();
    track.close();
    body.close();
  };
  return { title: id, node, close };
}
