// The newest alerts and rejected records.

import { el, fill, pager, searchBox } from './dom.js';
import { param, query, remember, streamLink } from './links.js';
import { poll } from './live.js';
import { alertTone, counted, moment, number, tag } from './words.js';

function published(record) {
  return el('time', { datetime: record.published }, moment(record.published));
}

function linkTo(stream) {
  return el('a.clip', { href: streamLink(stream), 'data-stop': '' }, stream);
}

export function alertEntry(alert, named = true) {
  return el('li.entry',
    el('.row', tag(alert.kind, alertTone(alert.kind)), named && linkTo(alert.stream),
      el('span.soft', `reading ${number(alert.sequence)}`), published(alert)),
    el('p', alert.message));
}

function rejectionEntry(record) {
  const cut = record.bytes > new TextEncoder().encode(record.preview).length;
  return el('li.entry',
    el('.row', tag(record.reason, 'warn'), record.stream ? linkTo(record.stream) : el('span.soft', 'no key'),
      el('span.soft', `partition ${record.partition}, offset ${record.offset}`), published(record)),
    el('p', record.message),
    record.bytes > 0 && el('pre', record.preview, cut && `… (${counted(record.bytes, 'byte')} in all)`));
}

function listView({ title, meaning, route, entry, none }) {
  const list = el('ul.entries');
  const pages = pager(offset => change({ offset }));
  let stop;
  const show = page => {
    const nothing = param('search') ? 'None for a stream of that name.' : none;
    fill(list, page.records.length > 0 ? page.records.map(record => entry(record)) : el('li.waiting', nothing));
    pages.show(page);
  };
  const change = changes => {
    remember(changes);
    stop?.();
    stop = poll(route + query({ search: param('search'), offset: param('offset'), limit: 50 }), show);
  };
  change({});
  const node = el('.stack',
    el('.row.apart', el('h1', title), searchBox('Search by stream', param('search'), search => change({ search, offset: 0 }))),
    el('p.soft', meaning), el('.card.flush.live', list), pages.node);
  return { title, node, close: () => stop() };
}

export function alertsView() {
  return listView({
    title: 'Alerts',
    meaning: 'Each alert marks the start of something that deserves a look. The newest come first.',
    route: 'api/alerts',
    entry: alertEntry,
    none: 'No alerts so far.',
  });
}

export function rejectedView() {
  return listView({
    title: 'Rejected records',
    meaning: 'Nothing was learned from these inputs. Their original bytes are kept in Kafka. The newest come first.',
    route: 'api/rejected',
    entry: rejectionEntry,
    none: 'No record has been rejected.',
  });
}
