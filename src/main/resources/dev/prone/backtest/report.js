// In the page, this follows the dashboard's angles.js in one module.
/* global uPlot, ANGLE_STEPS, bearing, unrolled, wraps */

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId("data").textContent);
const colour = (name) => () => getComputedStyle(document.body).getPropertyValue("--" + name);
const FIRST_VIEW_POINTS = 360;

/** The bounds of each band, from the interval inwards. A chart's series are these, the forecast and the actual values. */
const FAN = [["Upper", "Lower"], ["80", "20"], ["60", "40"]];
const FORECAST = 2 * FAN.length + 1;
const ACTUAL = FORECAST + 1;

let stream;
let charts = [];
let ratios;
let view;

/** Strings become text nodes, so no name is ever read as markup. */
function element(tag, children, properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function fillTable(id, [headings, ...rows]) {
  const row = (tag, cells) => element("tr", cells.map((cell) => element(tag, [cell])));
  byId(id).replaceChildren(row("th", headings), ...rows.map((cells) => row("td", cells)));
}

/** Charts run along rows, since a recording's clock may jump; times are only labels. */
function when(row) {
  const time = stream.times[Math.round(row / stream.rowsPerPoint)];
  if (time == null) return "row " + row;
  const date = new Date(time * 1000);
  return stream.dated && !isNaN(date) ? date.toISOString().slice(0, 19).replace("T", " ") : short(time);
}

function short(value) {
  if (value == null) return "–";
  const rounded = Number(value.toPrecision(14));
  return Math.abs(rounded) >= 1e10 ? rounded.toExponential() : String(rounded);
}

function axis(more) {
  const line = { stroke: colour("line"), width: 1 };
  return { stroke: colour("muted"), grid: line, ticks: line, ...more };
}

/** A value as a kind of channel has it: a state's is the chance that it is on. */
function shown(value, { type, min, max } = {}) {
  if (value == null) return short(value);
  if (type === "angle") return Number(bearing(value, { min, max }).toPrecision(6)) + angleUnit({ min, max }).sign;
  return type === "state" ? Math.round(100 * value) + "%" : short(value);
}

function valueAxis(kind) {
  return axis({
    ...(kind?.type === "angle" && angleUnit(kind).ticks),
    ...(kind?.type === "state" && { splits: () => [0, 0.5, 1] }),
    values: (_, ticks) => ticks.map((tick) => shown(tick, kind)),
    size: (_, labels) => Math.max(64, ...(labels ?? []).map((label) => 22 + 7 * label.length)),
  });
}

const WHOLE_NUMBERS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((e) => [1, 2, 5].map((m) => m * 10 ** e));

function dashedLine(plot, stroke, [x0, y0], [x1, y1]) {
  const pen = plot.ctx;
  pen.save();
  Object.assign(pen, { strokeStyle: stroke(), lineWidth: 1.5 * devicePixelRatio });
  pen.setLineDash([4 * devicePixelRatio, 3 * devicePixelRatio]);
  pen.beginPath();
  pen.moveTo(x0, y0);
  pen.lineTo(x1, y1);
  pen.stroke();
  pen.restore();
}

function markAlerts(plot, channel) {
  const { top, height } = plot.bbox;
  for (const alert of stream.firstAlerts) {
    if ((alert.channel ?? channel) === channel && alert.row >= view.min && alert.row <= view.max) {
      const x = plot.valToPos(alert.row, "x", true);
      dashedLine(plot, colour("alert"), [x, top], [x, top + height]);
    }
  }
}

function markLimits(plot, channel) {
  const { left, top, width, height } = plot.bbox;
  for (const { limit } of (stream.limits ?? []).filter((each) => each.channel === channel)) {
    const y = plot.valToPos(limit, "y", true);
    if (y >= top && y <= top + height) dashedLine(plot, colour("alert"), [left, y], [left + width, y]);
  }
}

function seriesOf(index) {
  const [chart, kind] = [stream.charts[index], stream.kinds[index]];
  const lead = byId("lead").value;
  const rows = chart.actual.map((_, point) => point * stream.rowsPerPoint);
  const bound = (name) => (kind.type === "state" ? rows.map(() => null) : chart[lead + name]);
  const bands = FAN.map(([upper, lower]) => ({ upper: bound(upper), lower: bound(lower), forecast: chart[lead], actual: chart.actual }))
    .map((lines) => (kind.type === "angle" ? unrolled(lines, kind) : lines));
  return [rows, ...bands.flatMap(({ upper, lower }) => [upper, lower]), bands[0].forecast, bands[0].actual];
}

function readout(plot, kind) {
  if (plot.cursor.idx == null) return "";
  const [row, upper, lower, forecast, actual] = [0, 1, 2, FORECAST, ACTUAL].map((series) => plot.data[series][plot.cursor.idx]);
  if (kind.type === "state") return `${when(row)} · actual ${short(actual)} · forecast ${shown(forecast, kind)} likely on`;
  return `${when(row)} · actual ${shown(actual, kind)} · forecast ${shown(forecast, kind)} (${shown(lower, kind)} to ${shown(upper, kind)})`;
}

const KINDS = {
  plain: "plain number",
  counter: "running total",
  state: "on or off, forecast as the chance of on",
};

const LOSES = "worse than the last value";

function losesToLastValue([, , , , , ratio]) {
  return Number(ratio) > 1;
}

function drawChannel(_, index) {
  const [name, , , , , ratio, coverage, bounds] = stream.table[index + 1];
  const kind = stream.kinds[index];
  const pointer = element("span", [], { className: "muted readout" });
  const takenFor = kind.type === "angle" ? angleUnit(kind).name : KINDS[kind.type] ?? bounds;
  const figures = element("span", [`${takenFor} · ratio ${ratio} · in interval ${coverage}`], { className: "muted" });
  const warning = losesToLastValue(stream.table[index + 1]) ? [element("span", [LOSES], { className: "loses" })] : [];
  const box = element("div", [element("h3", [name, ...warning, figures, pointer])]);
  byId("charts").append(box);
  // A line passes over missing values, and breaks only where the angle that it follows wraps.
  const breaks = (follows) => (kind.type === "angle" ? { gaps: (plot) => wraps(plot, follows, kind) } : { spanGaps: true });
  const line = (stroke, width, follows) => ({ stroke: colour(stroke), width, points: { show: false }, ...breaks(follows) });
  const actual = { ...line("ink", 1.2, ACTUAL), ...(kind.type === "state" && { paths: uPlot.paths.stepped({ align: 1 }) }) };
  const zoom = (plot) => {
    const { left, width } = plot.select;
    if (width > 2) look(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
    plot.setSelect({ width: 0, height: 0 }, false);
  };
  const options = {
    width: box.clientWidth,
    height: 200,
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { setScale: false } },
    scales: { x: { time: false, range: () => [view.min, view.max] }, ...(kind.type === "state" && { y: { range: [-0.08, 1.08] } }) },
    series: [{}, ...FAN.flat().map(() => line("band", 0, FORECAST)), line("forecast", 1.5, FORECAST), actual],
    bands: FAN.map((_, band) => ({ series: [2 * band + 1, 2 * band + 2], fill: colour("band") })),
    axes: [axis({ space: 150, size: 32, incrs: WHOLE_NUMBERS, values: (_, rows) => rows.map(when) }), valueAxis(kind)],
    hooks: {
      draw: [(plot) => markAlerts(plot, name), (plot) => markLimits(plot, name)],
      setCursor: [(plot) => (pointer.textContent = readout(plot, kind))],
      setSelect: [zoom],
    },
  };
  return new uPlot(options, seriesOf(index), box);
}

function drawRatios() {
  const markOne = (plot) => {
    const y = plot.valToPos(1, "y", true);
    dashedLine(plot, colour("muted"), [plot.bbox.left, y], [plot.bbox.left + plot.bbox.width, y]);
  };
  const options = {
    width: byId("ratios").clientWidth,
    height: 220,
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false }, y: { range: (_, __, most) => [0, 1.1 * Math.max(1, most)] } },
    series: [{}, { stroke: colour("forecast"), width: 2 }],
    axes: [axis({ incrs: WHOLE_NUMBERS, size: 32, label: "steps ahead" }), valueAxis()],
    hooks: { draw: [markOne] },
  };
  const steps = stream.ratioByStep.map((_, index) => index + 1);
  return new uPlot(options, [steps, stream.ratioByStep], byId("ratios"));
}

/** Shows these rows in every chart, moved to lie within the recording. */
function look(from, to) {
  const last = Math.max(1, stream.rows - 1);
  const span = Math.min(last, Math.max(to - from, 8 * stream.rowsPerPoint));
  const min = Math.max(0, Math.min(from, last - span));
  view = { min, max: min + span };
  charts.forEach((plot) => plot.setScale("x", view));
}

function lookAround(row) {
  const half = (FIRST_VIEW_POINTS * stream.rowsPerPoint) / 2;
  look(row - half, row + half);
}

function shift(fromBy, toBy) {
  const span = view.max - view.min;
  look(view.min + fromBy * span, view.max + toBy * span);
}

function alertRow(alert) {
  const jump = () => {
    lookAround(alert.row);
    const chart = charts[stream.table.slice(1).findIndex(([name]) => name === alert.channel)];
    (chart?.root ?? byId("forecasts")).scrollIntoView({ block: "center" });
  };
  const row = charts.length ? element("button", [String(alert.row)], { onclick: jump }) : alert.row;
  return [row, alert.time ?? "", alert.kind, alert.message];
}

function showSummary() {
  const [verdict, ...findings] = stream.findings;
  byId("scope").textContent = stream.scope;
  byId("verdict").textContent = verdict;
  byId("findings").replaceChildren(...findings.map((finding) => element("li", [finding])));
  fillTable("errors", stream.table);
  [...byId("errors").rows].forEach((row, index) => {
    if (losesToLastValue(stream.table[index])) row.cells[0].append(" ", element("span", [LOSES], { className: "loses" }));
  });
  fillTable("scores", stream.quantileTable);
}

function showCharts() {
  const leads = [new Option("1 step earlier", "near"), new Option(stream.horizon + " steps earlier", "far")];
  byId("lead").replaceChildren(...leads.slice(0, stream.horizon));
  byId("lead").selectedIndex = 0;
  byId("thinning").textContent = [
    stream.dated ? "Times are in UTC." : "",
    stream.rowsPerPoint > 1 ? `One row in ${stream.rowsPerPoint} is drawn.` : "",
    stream.charts.length < stream.table.length - 1 ? `The first ${stream.charts.length} channels are drawn.` : "",
  ].join(" ");
  [...charts, ratios].forEach((plot) => plot?.destroy());
  charts = [];
  byId("charts").replaceChildren();
  byId("forecasts").hidden = stream.charts.length === 0;
  byId("steps").hidden = stream.horizon < 2 || stream.ratio == null;
  lookAround(stream.rows);
  charts = stream.charts.map(drawChannel);
  lookAround(stream.rows);
  ratios = byId("steps").hidden ? undefined : drawRatios();
}

function showAlerts() {
  const count = Object.values(stream.alerts).reduce((sum, more) => sum + more, 0);
  const listed = stream.firstAlerts.length;
  byId("raised").hidden = count === 0;
  byId("listed").textContent = listed < count ? `The first ${listed} of ${count}; --alerts writes them all.` : "";
  fillTable("alerts", [["Row", "Time", "Kind", "What happened"], ...stream.firstAlerts.map(alertRow)]);
}

function show(index) {
  stream = report.streams[index];
  showSummary();
  showCharts();
  showAlerts();
}

document.title = report.title + " · PRONE backtest";
byId("title").textContent = report.title;
byId("legend").textContent = report.legend;
byId("picker").hidden = report.streamCount < 2;
byId("more").textContent = report.streams.some((each) => each.charts.length === 0)
  ? `Of ${report.streamCount} streams, the first ${report.streams.length} are listed and the first few drawn.`
  : "";
byId("streams").append(...report.streams.map((each) => new Option(each.stream)));
byId("streams").onchange = (event) => show(event.target.selectedIndex);
byId("lead").onchange = () => {
  charts.forEach((plot, index) => plot.setData(seriesOf(index)));
  shift(0, 0);
};
byId("earlier").onclick = () => shift(-0.8, -0.8);
byId("later").onclick = () => shift(0.8, 0.8);
byId("wider").onclick = () => shift(-1, 1);
byId("all").onclick = () => look(0, stream.rows);
addEventListener("resize", () =>
  [...charts, ratios].forEach((plot) => plot?.setSize({ width: plot.root.parentNode.clientWidth, height: plot.height })));
show(0);
