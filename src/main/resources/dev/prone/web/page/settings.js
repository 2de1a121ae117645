// A stream's own settings, which lie over those of the file, and forgetting the stream.

import { adminForm, field, send } from './admin.js';
import { el, fill } from './dom.js';
import { query, streamRoute } from './links.js';
import { get } from './live.js';
import { own } from './track.js';

const KINDS = ['plain', 'counter', 'angle', 'state'];

/** Each input of a channel: the setting, the key within its entry, and the words for it. */
const COLUMNS = [
  ['limits', 'below', 'Limit below'],
  ['limits', 'above', 'Limit above'],
  ['alerts', 'min-change', 'Least change'],
  ['alerts', 'direction', 'Direction', ['both', 'up', 'down']],
  ['kinds', 'type', 'Kind', KINDS],
];

/** Left empty, it keeps the value that it shows in grey. */
function input(name, value, usual, choices) {
  const node = choices
    ? el('select', { name }, el('option', { value: '' }, `(${usual ?? 'default'})`),
      [...new Set([...choices, ...[value ?? []].flat()])].map(choice => el('option', { value: choice }, choice)))
    : el('input', { name, placeholder: usual, autocomplete: 'off' });
  node.value = value ?? '';
  return node;
}

/** What is no number is sent as text, for the service to explain. */
function typed({ value }) {
  const text = value.trim();
  return text === '' ? undefined : Number.isFinite(Number(text)) ? Number(text) : text;
}

function entryOf(settings, key, channel) {
  const entry = own(settings[key], channel);
  return typeof entry === 'string' ? { type: entry } : entry ?? {};
}

/** The inputs, and a function that gives the settings as they stand. What has no input is kept. */
function editor(mine, all, channels) {
  const general = {
    horizon: input('horizon', mine.horizon, all.horizon),
    sensitivity: input('sensitivity', mine.sensitivity, all.sensitivity, ['low', 'normal', 'high']),
    holidays: input('holidays', mine.holidays && [mine.holidays].flat().join(', '), all.holidays?.join(', ')),
  };
  const rows = channels.map(channel => COLUMNS.map(([key, part, label, choices]) => {
    const node = input(part, entryOf(mine, key, channel)[part], entryOf(all, key, channel)[part], choices);
    node.ariaLabel = `${label} of ${channel}`;
    return { channel, key, part, node, before: node.value };
  }));
  const read = () => {
    const holidays = general.holidays.value.split(/[\s,]+/).filter(Boolean);
    const settings = { ...mine, horizon: typed(general.horizon), sensitivity: typed(general.sensitivity), holidays: holidays.length > 0 ? holidays : undefined };
    for (const { channel, key, part, node } of rows.flat().filter(cell => cell.node.value !== cell.before)) {
      // An entry replaces the file's as a whole, so it begins as that.
      const whole = key === 'kinds' ? {} : entryOf(own(settings[key], channel) ? settings : all, key, channel);
      const entry = JSON.parse(JSON.stringify({ ...whole, [part]: typed(node) }));
      const others = Object.entries(settings[key] ?? {}).filter(([name]) => name !== channel);
      const entries = Object.keys(entry).length > 0 ? [[channel, entry], ...others] : others;
      settings[key] = entries.length > 0 ? Object.fromEntries(entries) : undefined;
    }
    return settings;
  };
  const table = el('table.cycles', el('thead', el('tr', el('th', 'Channel'), COLUMNS.map(([, , label]) => el('th', label)))),
    el('tbody', rows.map((cells, row) => el('tr', el('th', { scope: 'row' }, channels[row]), cells.map(({ node }) => el('td', node))))));
  const nodes = [
    el('.row.fields', field('Horizon', general.horizon, 'Steps, or a time such as 6h'), field('Sensitivity', general.sensitivity, 'Of alerts'),
      field('Holidays', general.holidays, 'Such as DE-BY, or 2026-12-24')),
    el('.scrolling', table),
  ];
  return { nodes, read };
}

export function settingsCard(id) {
  const inputs = el('.stack');
  const route = streamRoute(id, 'settings');
  let channels = [];
  let read;
  const load = async () => {
    const [mine, all] = await Promise.all([get(route), get(streamRoute(id, 'settings', { all: 'true' }))]);
    const made = editor(mine, all, channels);
    read = made.read;
    fill(inputs);
    fill(inputs, made.nodes);
  };
  const save = async () => {
    await send('PUT', route, read());
    await load();
    return 'Saved. It counts from the next reading.';
  };
  const reset = async () => {
    await send('DELETE', route);
    await load();
    return 'The settings of the file count again.';
  };
  const forget = async () => {
    if (!confirm(`Forget all that was learned of ${id}? That cannot be undone.`)) return '';
    await send('DELETE', `api/streams/-${query({ id })}`);
    location.hash = '#/';
    return '';
  };
  const button = (label, change) => el('button', { type: 'button', onclick: () => form.attempt(change) }, label);
  const form = adminForm(save, inputs, el('.row.apart',
    el('.row', el('button.primary', 'Save'), button('Use the configured settings', reset), el('a', { href: `#/maintenance${query({ match: id })}` }, 'Declare maintenance')),
    button('Forget this stream', forget)));
  form.node.classList.add('settings');
  const show = track => {
    if (JSON.stringify(track.channels) === JSON.stringify(channels)) return;
    channels = track.channels;
    // A server that only reads has no settings to show.
    get('api/session').then(({ changes }) => changes === 'off' || load()).catch(() => (channels = []));
  };
  return { node: form.node, show, close() {} };
}
