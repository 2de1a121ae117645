// Angles on a straight axis, which is cut opposite to where they mostly point.
// A backtest's report holds this file too, so it imports nothing.

export const ANGLE_STEPS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 45, 90, 180, 360];

/** One angle less another, the shorter way round. */
export function turn(angle, other) {
  return angle - other - 360 * Math.round((angle - other) / 360);
}

/** The same direction, within the turn that begins at `min`. */
export function bearing(angle, min) {
  return angle - 360 * Math.floor((angle - min) / 360);
}

/** To the nearest 45°, so that a live chart's cut seldom moves. */
function prevailing(angles) {
  const sum = of => angles.reduce((total, angle) => total + (angle == null ? 0 : of((angle * Math.PI) / 180)), 0);
  return 45 * Math.round((Math.atan2(sum(Math.sin), sum(Math.cos)) * 4) / Math.PI);
}

/** The lines as they are drawn. An interval runs clockwise from lower to upper, and stays in one piece. */
export function unrolled({ actual, forecast, lower = [], upper = [] }) {
  const centre = prevailing([...actual, ...forecast]);
  const place = angle => (angle == null ? null : centre + turn(angle, centre));
  const bound = side => Array.from(lower, (low, i) => {
    if (low == null || upper[i] == null || forecast[i] == null) return null;
    const half = (upper[i] - low + (upper[i] < low ? 360 : 0)) / 2;
    return place(forecast[i]) + turn(low + half, forecast[i]) + side * half;
  });
  return { actual: Array.from(actual, place), forecast: Array.from(forecast, place), lower: bound(-1), upper: bound(1) };
}

/** The stretches of a uPlot, in pixels, in which one of its lines passes the cut. */
export function wraps(plot, series) {
  const [xs, angles] = [plot.data[0], plot.data[series]];
  const known = [...xs.keys()].filter(i => angles[i] != null);
  return known.slice(1)
    .map((to, i) => [known[i], to])
    .filter(([from, to]) => Math.abs(angles[to] - angles[from]) > 180)
    .map(ends => ends.map((i, end) => plot.valToPos(xs[i], 'x', true) + (end ? 1 : -1) * devicePixelRatio));
}
