// Every stream, worst first. The service searches, sorts and pages, so the page holds few rows.

import { arrange, el, fill, meter, pager, searchBox, tile } from './dom.js';
import { forecastChart, forecastKey } from './forecast.js';
import { timeLeftCell } from './limits.js';
import { param, query, remember, streamLink } from './links.js';
import { get, now, repeat, subscribe } from './live.js';
import { Track } from './track.js';
import { emptyState } from './welcome.js';
import { ago, alertTone, counted, number, sentence, skill, statusPill, tag } from './words.js';

const PAGE_ROWS = 50;
const LONG_NAME = 24;
const MOST_PREVIEWS = 6;
const PREVIEW_READINGS = 96;
const REJECTIONS_MATTER_MILLIS = 600000;

const COLUMNS = [
  { sort: 'stream', label: 'Stream', rises: true },
  { sort: 'worst', label: 'Status', about: 'Alerts first, then the least time left, then the least skill' },
  { sort: 'seen', label: 'Last reading', rises: true },
  { sort: 'skill', label: 'Skill', rises: true, about: 'How much less squared error than repeating the last value' },
  { sort: 'order', label: 'Patterns', rises: true, about: 'What carries from past to future, by its order. An explicit model shows its rank' },
  { sort: 'alerts', label: 'Alerts', about: 'Those that are still open' },
  { sort: 'left', label: 'Time left', rises: true, about: 'Until a limit is expected to be passed' },
];

function newRow(stream) {
  const link = el('a.name', { href: streamLink(stream), title: stream, 'data-stop': '' }, stream);
  const onclick = ({ target }) => target !== link && getSelection().isCollapsed && link.click();
  return el('tr', { onclick }, el('td', link), el('td'), el('td.latest'), el('td'), el('td.patterns'), el('td'), el('td'));
}

function updateRow({ cells }, summary) {
  const { text, share, tone, detail } = skill(summary);
  fill(cells[1], statusPill(summary));
  fill(cells[2], el('span.soft', ago(summary.lastSeen, now())),
    summary.value != null && [el('span.soft', ` · ${summary.channel} `), number(summary.value)]);
  fill(cells[3], el(`span.skill.${tone}`, { 'data-label': 'Skill', title: detail }, meter(share, tone), text));
  fill(cells[4], summary.summary != null ? sentence(summary.summary) : summary.rank != null && el('span.soft', `Rank ${summary.rank}`));
  fill(cells[5], [...new Set(summary.alerts)].map(kind => tag(kind, alertTone(kind))));
  fill(cells[6], timeLeftCell(summary.limit, now()));
}

function fleetTable(change) {
  const state = () => ({ sort: param('sort') ?? 'worst', reversed: param('order') === 'reverse' });
  const heads = COLUMNS.map(({ sort, label, about }) => {
    const onclick = () => change({ sort, order: state().sort === sort && !state().reversed ? 'reverse' : null, offset: 0 });
    return el('th', { scope: 'col' }, el('button.link', { type: 'button', title: about, onclick }, label));
  });
  const body = el('tbody');
  const table = el('table.fleet', el('thead', el('tr', heads)), body);
  const none = el('p.waiting', 'Loading…');
  let rows = new Map();
  const show = (summaries, limited) => {
    const { sort, reversed } = state();
    COLUMNS.forEach((column, i) => {
      heads[i].ariaSort = column.sort !== sort ? null : Boolean(column.rises) !== reversed ? 'ascending' : 'descending';
    });
    table.classList.toggle('limited', sort === 'left' || limited);
    table.classList.toggle('long-names', summaries.some(({ stream }) => stream.length > LONG_NAME));
    rows = new Map(summaries.map(({ stream }) => [stream, rows.get(stream) ?? newRow(stream)]));
    summaries.forEach(summary => updateRow(rows.get(summary.stream), summary));
    arrange(body, [...rows.values()]);
    fill(none, 'No stream has such a name.');
    none.hidden = summaries.length > 0;
  };
  return { node: el('.card.flush', table, none), show };
}

/** A small fleet also gets a live chart of each stream's first channel. */
function previewGrid() {
  const grid = el('.grid');
  const node = el('.stack', { hidden: true },
    el('.row.apart.section', el('h2', 'At a glance'), forecastKey()),
    el('p.soft', 'Each stream’s first channel, and where it is expected to go next. Open a stream to see the rest.'), grid);
  const previews = new Map();
  const add = stream => {
    const track = new Track();
    const chart = forecastChart(190);
    const channel = el('span.soft.clip');
    const card = el('.card', el('.row.apart', el('h3.clip', el('a', { href: streamLink(stream) }, stream)), channel), chart.node);
    track.onChange = () => {
      fill(channel, track.channels[0]);
      chart.show(track, track.channels[0], PREVIEW_READINGS);
    };
    previews.set(stream, { track, chart, card });
  };
  const keep = streams => {
    for (const [stream, { track, chart }] of previews) {
      if (streams.includes(stream)) continue;
      track.close();
      chart.close();
      previews.delete(stream);
    }
    streams.filter(stream => !previews.has(stream)).forEach(add);
    arrange(grid, [...streams].sort(new Intl.Collator(undefined, { numeric: true }).compare).map(stream => previews.get(stream).card));
    node.hidden = streams.length === 0;
  };
  return { node, keep, take: ({ stream, event, data }) => previews.get(stream)?.track.handlers[event]?.(data) };
}

/** Someone whose readings are all refused would otherwise see only an empty page. */
function rejectionHint() {
  const node = el('p.card.alarm.warn', { hidden: true });
  const close = repeat(5000, async () => {
    const [newest] = (await get('api/rejected?limit=1').catch(() => null))?.records ?? [];
    node.hidden = !newest || now() - Date.parse(newest.published) > REJECTIONS_MATTER_MILLIS;
    if (node.hidden) return;
    fill(node, el('strong', `A record was rejected ${ago(newest.published, now())}. `), el('a', { href: '#/rejected' }, 'See why'));
  });
  return { node, close };
}

function countTiles({ attention, warming, fine }) {
  return [
    tile('Need a look', number(attention), 'have an open alert, or a model that ran away', attention > 0 ? 'bad' : ''),
    tile('Warming up', number(warming), 'have seen too little yet'),
    tile('Ready', number(fine), 'are being forecast', fine > 0 ? 'good' : ''),
  ];
}

export function fleetView() {
  const heading = el('h1', 'Streams');
  const tiles = el('dl.tiles.counts');
  const partial = el('p.card.alarm.warn', { hidden: true }, 'There are more streams than this instance has the memory to list. Give it a larger heap.');
  const table = fleetTable(change);
  const pages = pager(offset => change({ offset }));
  const previews = previewGrid();
  const rejections = rejectionHint();
  const search = searchBox('Search streams', param('search'), text => change({ search: text, offset: 0 }));
  const fleet = el('.stack', el('.row.apart', heading, search), el('.stack.live', tiles, partial, table.node, pages.node, previews.node));
  const welcome = el('div', { hidden: true });
  let staleness = null;
  let stop;

  function show(page) {
    const { streams, silent } = page.counts;
    fleet.hidden = streams === 0;
    welcome.hidden = streams > 0;
    partial.hidden = page.complete;
    staleness = streams > 0 && silent === streams ? 'Every stream has fallen silent. Check what sends the readings.' : null;
    fill(heading, counted(streams, 'stream'));
    fill(tiles, countTiles(page.counts));
    table.show(page.streams, page.counts.limited > 0);
    pages.show(page);
    previews.keep(page.total <= MOST_PREVIEWS ? page.streams.map(({ stream }) => stream) : []);
  }

  function change(changes) {
    remember(changes);
    stop?.();
    const asked = Object.fromEntries(['search', 'sort', 'order', 'offset'].map(name => [name, param(name)]));
    const handlers = { streams: show, preview: previews.take, input: input => fill(welcome, emptyState(input)) };
    stop = subscribe(`api/events${query({ ...asked, limit: PAGE_ROWS, previews: MOST_PREVIEWS })}`, handlers, () => staleness);
  }

  change({});
  const close = () => {
    stop();
    rejections.close();
    previews.keep([]);
  };
  return { title: 'Streams', node: el('.stack', rejections.node, fleet, welcome), close };
}
