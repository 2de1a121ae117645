// The page holds this in one module with the files that it imports, so their names must all differ.

import { unrolled } from "../web/page/angles.js";
import { Chart } from "../web/page/chart.js";
import { el } from "../web/page/dom.js";
import { ALL_DIGITS, kindName, number } from "../web/page/words.js";

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId("data").textContent);
const FIRST_VIEW_POINTS = 360;

/** The bounds of each band, from the interval inwards. A chart's lines are these, the forecast and the actual values. */
const FAN = [["Upper", "Lower"], ["80", "20"], ["60", "40"]];
const LINES = [
  ...FAN.flatMap((bounds, band) => bounds.map((name) => ({ label: band ? null : name, colour: "band", width: 0, around: 2 * FAN.length + 1 }))),
  { label: "Forecast", colour: "accent", width: 1.5 },
  { label: "Actual", colour: "ink", width: 1.2, measured: true },
];

let stream;
let charts = [];
let ratios;
let view;

function fillTable(id, [headings, ...rows]) {
  const row = (name, cells) => el("tr", cells.map((cell) => el(name, cell)));
  byId(id).replaceChildren(row("th", headings), ...rows.map((cells) => row("td", cells)));
}

/** Charts run along rows, since a recording's clock may jump; times are only labels. */
function when(row) {
  const time = stream.times[Math.round(row / stream.rowsPerPoint)];
  if (time == null) return "row " + row;
  const date = new Date(time * 1000);
  return stream.dated && !isNaN(date) ? date.toISOString().slice(0, 19).replace("T", " ") : number(time, ALL_DIGITS);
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

const LOSES = "worse than the last value";

function losesToLastValue([, , , , , ratio]) {
  return Number(ratio) > 1;
}

/** Returns the chart, with a function that draws the rows in view. */
function channelChart(_, index) {
  const [name, , , , , ratio, coverage] = stream.table[index + 1];
  const kind = stream.kinds[index];
  const chart = new Chart({
    height: 200,
    x: "whole",
    xText: when,
    spanGaps: true,
    lines: LINES,
    bands: FAN.map((bounds, band) => [2 * band + 1, 2 * band + 2]),
    onZoom: look,
  });
  const warning = losesToLastValue(stream.table[index + 1]) && el("span.loses", LOSES);
  const figures = el("span.muted", `${kindName(kind)} · ratio ${ratio} · in interval ${coverage}`);
  byId("charts").append(el("div", el("h3", name, warning, figures), chart.node));
  const marks = stream.firstAlerts
    .filter((alert) => (alert.channel ?? name) === name)
    .map((alert) => ({ x: alert.row, label: alert.kind, tone: "bad" }));
  const limits = (stream.limits ?? [])
    .filter((each) => each.channel === name)
    .map(({ limit }) => ({ y: limit, label: `limit ${number(limit, ALL_DIGITS)}` }));
  const extras = { label: `${name} and its forecasts`, waiting: "It has no values.", kind, marks, limits };
  return { chart, draw: () => chart.show(seriesOf(index), { ...extras, view }) };
}

function ratioChart() {
  const lines = [{ label: "Ratio", colour: "accent", width: 2 }];
  const chart = new Chart({ height: 220, x: "whole", xLabel: "steps ahead", y: { including: [0, 1] }, lines });
  byId("ratios").replaceChildren(chart.node);
  const steps = stream.ratioByStep.map((_, index) => index + 1);
  chart.show([steps, stream.ratioByStep], { label: "The ratio by step ahead", level: { y: 1, label: "last value" } });
  return chart;
}

/** Shows these rows in every chart, moved to lie within the recording. */
function look(from, to) {
  const last = Math.max(1, stream.rows - 1);
  const width = Math.min(last, Math.max(to - from, 8 * stream.rowsPerPoint));
  const min = Math.max(0, Math.min(from, last - width));
  view = { min, max: min + width };
  charts.forEach(({ draw }) => draw());
}

function lookAround(row) {
  const half = (FIRST_VIEW_POINTS * stream.rowsPerPoint) / 2;
  look(row - half, row + half);
}

function shift(fromBy, toBy) {
  const width = view.max - view.min;
  look(view.min + fromBy * width, view.max + toBy * width);
}

function alertRow(alert) {
  const jump = () => {
    lookAround(alert.row);
    const shown = charts[stream.table.slice(1).findIndex(([name]) => name === alert.channel)];
    (shown?.chart.node ?? byId("forecasts")).scrollIntoView({ block: "center" });
  };
  const row = charts.length ? el("button", { onclick: jump }, String(alert.row)) : alert.row;
  return [row, alert.time ?? "", alert.kind, alert.message];
}

function showSummary() {
  const [verdict, ...findings] = stream.findings;
  byId("scope").textContent = stream.scope;
  byId("verdict").textContent = verdict;
  byId("findings").replaceChildren(...findings.map((finding) => el("li", finding)));
  fillTable("errors", stream.table);
  [...byId("errors").rows].forEach((row, index) => {
    if (losesToLastValue(stream.table[index])) row.cells[0].append(" ", el("span.loses", LOSES));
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
  [...charts.map(({ chart }) => chart), ratios].forEach((chart) => chart?.close());
  byId("charts").replaceChildren();
  byId("forecasts").hidden = stream.charts.length === 0;
  byId("steps").hidden = stream.horizon < 2 || stream.ratio == null;
  charts = stream.charts.map(channelChart);
  lookAround(stream.rows);
  ratios = byId("steps").hidden ? undefined : ratioChart();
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
byId("lead").onchange = () => shift(0, 0);
byId("earlier").onclick = () => shift(-0.8, -0.8);
byId("later").onclick = () => shift(0.8, 0.8);
byId("wider").onclick = () => shift(-1, 1);
byId("all").onclick = () => look(0, stream.rows);
matchMedia("(prefers-color-scheme: dark)").onchange = () => dispatchEvent(new Event("themechange"));
show(0);
