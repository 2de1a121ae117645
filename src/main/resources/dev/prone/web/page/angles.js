// Angles on a straight axis, which is cut opposite to where they mostly point.
// Each function takes the channel's kind, whose full turn runs from `min` to `max`.

const DEGREE_STEPS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 45, 90, 180, 360];

/** What an angle is called, the sign after its values, and any ticks that its axis should prefer. */
export function angleUnit({ min, max }) {
  const full = max - min;
  if (full === 360) return { name: 'direction in degrees', sign: '°', ticks: { incrs: DEGREE_STEPS } };
  return Math.abs(full - 2 * Math.PI) < 0.01
    ? { name: 'direction in radians', sign: ' rad' }
    : { name: `direction from ${min} to ${max}`, sign: '' };
}

/** One angle less another, the shorter way round. */
export function turn(angle, other, { min, max }) {
  return angle - other - (max - min) * Math.round((angle - other) / (max - min));
}

/** The same direction, from `min` to `max`. */
export function bearing(angle, { min, max }) {
  return angle - (max - min) * Math.floor((angle - min) / (max - min));
}

/** To the nearest eighth of a turn, so that a live chart's cut seldom moves. */
function prevailing(angles, full) {
  const sum = of => angles.reduce((total, angle) => total + (angle == null ? 0 : of((2 * Math.PI * angle) / full)), 0);
  return (full / 8) * Math.round((Math.atan2(sum(Math.sin), sum(Math.cos)) * 4) / Math.PI);
}

/** The lines as they are drawn. An interval runs clockwise from lower to upper, and stays in one piece. */
export function unrolled({ actual, forecast, lower = [], upper = [] }, kind) {
  const full = kind.max - kind.min;
  const centre = prevailing([...actual, ...forecast], full);
  const place = angle => (angle == null ? null : centre + turn(angle, centre, kind));
  const bound = side => Array.from(lower, (low, i) => {
    if (low == null || upper[i] == null || forecast[i] == null) return null;
    const half = (upper[i] - low + (upper[i] < low ? full : 0)) / 2;
    return place(forecast[i]) + turn(low + half, forecast[i], kind) + side * half;
  });
  return { actual: Array.from(actual, place), forecast: Array.from(forecast, place), lower: bound(-1), upper: bound(1) };
}

/** The stretches of a uPlot, in pixels, in which one of its lines passes the cut. */
export function wraps(plot, series, { min, max }) {
  const [xs, angles] = [plot.data[0], plot.data[series]];
  const known = [...xs.keys()].filter(i => angles[i] != null);
  return known.slice(1)
    .map((to, i) => [known[i], to])
    .filter(([from, to]) => Math.abs(angles[to] - angles[from]) > (max - min) / 2)
    .map(ends => ends.map((i, end) => plot.valToPos(xs[i], 'x', true) + (end ? 1 : -1) * devicePixelRatio));
}
