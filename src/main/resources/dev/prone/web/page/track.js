// What the events of one stream add up to. Each list is bounded.

export const MOST_POINTS = 600;
const MOST_ALERTS = 200;

/** Seconds for a date, the number itself for a plain time, and else the count of readings. */
export function position({ time, sequence }) {
  return typeof time === 'string' ? Date.parse(time) / 1000 : time ?? sequence;
}

export function stepOf({ time, step }) {
  return time == null ? 1 : step;
}

/** Where a forecast's step, or a point's, falls: as its times say, or so many steps on. */
export function target(origin, steps, time) {
  if (time != null) return position({ time });
  return stepOf(origin) > 0 ? position(origin) + steps * stepOf(origin) : null;
}

/** Appends, and begins afresh where an item does not follow the one before. */
function extend(list, items, follows) {
  for (const item of items) {
    if (list.length > 0 && !follows(item, list.at(-1))) list.length = 0;
    list.push(item);
  }
  list.splice(0, list.length - MOST_POINTS);
}

export class Track {
  channels = [];
  status = null;
  forecast = null;
  points = [];
  trend = [];
  alerts = [];
  onChange = () => {};
  #frame = null;

  handlers = Object.fromEntries(Object.entries({
    start: ({ channels }) => Object.assign(this, { channels, forecast: null, points: [], trend: [], alerts: [] }),
    status: status => (this.status = status),
    forecast: forecast => (this.forecast = forecast),
    history: points => extend(this.points, points.map(point => ({ ...point, x: position(point) })),
      (point, last) => point.sequence >= last.sequence && point.x >= last.x),
    trend: refreshes => extend(this.trend, refreshes, (refresh, last) => refresh.pairs >= last.pairs),
    alerts: alerts => (this.alerts = [...this.alerts, ...alerts].slice(-MOST_ALERTS)),
  }).map(([event, take]) => [event, data => {
    take(data);
    this.changed();
  }]));

  kindOf(channel) {
    return own(this.status?.diagnostics?.kinds, channel);
  }

  /** However many events arrive, the page is drawn once a frame. */
  changed() {
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = null;
      this.onChange();
    });
  }

  close() {
    cancelAnimationFrame(this.#frame);
  }
}

/** Channels may have any name, even one that every object inherits. */
export function own(byChannel, channel) {
  return byChannel && Object.hasOwn(byChannel, channel) ? byChannel[channel] : null;
}
