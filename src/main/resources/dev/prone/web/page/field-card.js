// A stream with a shape or a mesh: its latest reading, its forecast and its modes as pictures.

import { card } from './cards.js';
import { el, offer } from './dom.js';
import { fieldPictures } from './field.js';
import { param, remember, streamRoute } from './links.js';
import { get, repeat } from './live.js';
import { counted } from './words.js';

const MOST_STEPS_OFFERED = 48;

export function fieldCard(id) {
  const ahead = el('select', { id: 'field-ahead', onchange: ({ target }) => remember({ field: target.value }) });
  const pictures = fieldPictures(el('label', 'Forecast ', ahead));
  const node = card('The whole field', ['What it is now, where it is going, and the patterns that it is made of. ',
    el('a', { href: streamRoute(id, 'field'), download: 'forecast.json' }, 'Download the whole forecast')], pictures.node);
  Object.assign(node, { id: 'field', hidden: true });
  let version = null;
  let shown = null;
  const close = repeat(700, async () => {
    const asked = version && `${version} ${param('field')}`;
    const field = asked !== shown && await get(streamRoute(id, 'pictures', { ahead: param('field') })).catch(() => null);
    if (!field) return;
    // A stream with no geometry is not asked again.
    if (!field.horizon) return close();
    shown = asked;
    const stride = Math.ceil(field.horizon / MOST_STEPS_OFFERED);
    const steps = Array.from({ length: field.horizon }, (_, i) => i + 1)
      .filter(count => count % stride === 0 || [1, field.ahead, field.horizon].includes(count));
    offer(ahead, steps.map(count => [count, `${counted(count, 'step')} ahead`]), field.ahead);
    node.hidden = false;
    pictures.show(field);
  });
  const show = ({ status, forecast }) => {
    version = forecast && `${status.accepted} ${status.fieldPublished} ${status.modelPublished}`;
  };
  return { node, show, close };
}
