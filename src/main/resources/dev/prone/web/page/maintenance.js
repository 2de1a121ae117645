// The windows in which streams are neither learned nor alerted on.

import { adminForm, field, send } from './admin.js';
import { el, fill } from './dom.js';
import { param } from './links.js';
import { get, now, poll } from './live.js';
import { moment, tag } from './words.js';

const ROUTE = 'api/maintenance';
const HOUR = 3600000;

/** As an input of local time takes it. */
function local(millis) {
  return new Date(millis - 60000 * new Date(millis).getTimezoneOffset()).toISOString().slice(0, 16);
}

function stage({ from, to }) {
  if (Date.parse(to) <= now()) return tag('past', '');
  return Date.parse(from) > now() ? tag('planned', '') : tag('under way', 'warn');
}

export function maintenanceView() {
  const list = el('ul.entries');
  const time = (name, millis) => el('input', { type: 'datetime-local', name, value: local(millis), required: true });
  const match = el('input', { name: 'match', value: param('match'), required: true, spellcheck: 'false' });
  const [from, to] = [time('from', now()), time('to', now() + HOUR)];
  const reason = el('input', { name: 'reason' });
  const change = async (...request) => {
    await send(...request);
    show(await get(ROUTE));
  };
  const declare = async () => {
    await change('POST', ROUTE, { match: match.value, from: new Date(from.value), to: new Date(to.value), reason: reason.value });
    return 'Declared.';
  };
  const withdraw = ({ target }) => form.attempt(() => change('DELETE', `${ROUTE}/${target.dataset.key}`).then(() => 'Deleted.'));
  const form = adminForm(declare,
    el('.row.fields', field('Streams', match, 'An id, or a pattern such as vm-*'), field('From', from), field('To', to), field('Reason', reason)),
    el('.row', el('button.primary', 'Declare')));
  const entry = window => el('li.entry',
    el('.row.apart', el('.row', stage(window), el('strong', [window.match].flat().join(', ')), `${moment(window.from)} to ${moment(window.to)}`),
      window.id ? el('button.link', { type: 'button', 'data-key': window.id, onclick: withdraw }, 'Delete') : el('span.soft', 'In the file')),
    window.reason && el('p', window.reason));
  const show = ({ windows }) => fill(list, windows.length > 0 ? windows.map(entry) : el('li.waiting', 'No maintenance has been declared.'));
  const node = el('.stack', el('h1', 'Maintenance'),
    el('p.soft', 'Readings dated within a window are neither learned nor alerted on. You can also declare one that has passed. Streams with a trial, and fields, cannot unlearn that, and say so in an alert.'),
    form.node, el('.card.flush.live', list));
  return { title: 'Maintenance', node, close: poll(ROUTE, show) };
}
