// The marks, lines and axes of a scatter chart, without Plotly, whose start takes over a second.

import { svgElement } from "./svg_pen.js";

const MARK_RADIUS = 3.5; // pixels

/** From an axis's values to a share of its length. Its `range` is in powers of ten if it is a log. */
/** @type {(axis: any) => (value: number) => number} */
function shareAlong({ type, range: [low, high] }) {
  return (value) => ((type === "log" ? Math.log10(value) : value) - low) / (high - low);
}

/** @type {(axis: any) => [number, string][]} */
function ticksOf(axis) {
  /** @type {number[]} */
  const values = axis.tickvals ?? [];
  const isInside = (/** @type {number} */ value) => Math.abs(shareAlong(axis)(value) - 0.5) <= 0.5;
  return values.flatMap((value, place) => (isInside(value) ? [[value, axis.ticktext[place]]] : []));
}

/** @type {(figure: {data: any[], layout: any}) => boolean} */
export const canBeSketched = ({ data, layout }) =>
  [layout.xaxis, layout.yaxis].every((axis) => axis?.range && axis.ticktext) &&
  data.every(({ type, x }) => type === "scatter" && x.every(Number.isFinite));

/** Both axes must state their `range`. @type {(figure: {data: any[], layout: any}, width: number) => SVGElement} */
export function sketchOf({ data, layout }, width) {
  const { xaxis, yaxis, margin, height } = layout;
  const foot = height - margin.b;
  const x = (/** @type {number} */ value) =>
    margin.l + shareAlong(xaxis)(value) * (width - margin.l - margin.r);
  const y = (/** @type {number} */ value) => foot - shareAlong(yaxis)(value) * (foot - margin.t);
  /** @type {(text: string, left: number, top: number, more?: object) => SVGElement} */
  const label = (text, left, top, more) => svgElement("text", { x: left, y: top, ...more }, text);
  const parts = [
    ...ticksOf(xaxis).map(([value, text]) => label(text, x(value), foot + 16)),
    ...ticksOf(yaxis).map(([value, text]) => label(text, margin.l - 16, y(value) + 4)),
    label(xaxis.title.text, (width + margin.l) / 2, height - 6),
    label(yaxis.title.text, -(foot + margin.t) / 2, 12, { transform: "rotate(-90)" }),
  ];
  const inner = { width: width - margin.l - margin.r, height: foot - margin.t };
  const corner = { x: margin.l, y: margin.t };
  // An inner SVG clips a line that leaves the axes.
  const viewBox = [corner.x, corner.y, inner.width, inner.height].join(" ");
  const plot = svgElement("svg", { ...corner, ...inner, viewBox });
  parts.push(plot);
  let left = margin.l;
  for (const trace of data.filter(({ x: across }) => across.length)) {
    /** @type {number[]} */
    const across = trace.x;
    const places = across.map((value, index) => [x(value), y(trace.y[index])]);
    const isNamed = trace.showlegend !== false;
    if (isNamed || trace.fill) plot.append(...shapesOf(trace, places));
    if (!isNamed || left + widthInLegend(trace.name) > width) continue;
    const level = margin.t - 18;
    const ends = [left - 6, left + 6].map((end) => [end, level]);
    const sample = shapesOf(trace, trace.mode === "markers" ? [[left, level]] : ends);
    parts.push(...sample);
    parts.push(label(trace.name, left + 9, level + 4, { "text-anchor": "start" }));
    left += widthInLegend(trace.name);
  }
  const lettering = { "text-anchor": "middle", "font-size": 12, fill: "currentcolor" };
  return svgElement("svg", { class: "preview sketch", width, height, ...lettering }, ...parts);
}

/** @param {string} name */
const widthInLegend = (name) => 30 + 6.6 * name.length;

/** A trace as style.py makes it: points, an area or a line. */
/** @type {(trace: any, places: number[][]) => SVGElement[]} */
function shapesOf({ mode, marker, fill, fillcolor, line }, places) {
  if (mode === "markers") return places.map(([x, y]) => markAt(x, y, marker));
  const points = places.join(" ");
  if (fill) return [svgElement("polygon", { points, fill: fillcolor })];
  const dashes = line.dash && line.dash !== "solid" ? "8 6" : undefined;
  const stroke = { stroke: line.color, "stroke-width": line.width, "stroke-dasharray": dashes };
  return [svgElement("polyline", { points, fill: "none", ...stroke })];
}

/** @type {(x: number, y: number, marker: {color: string, symbol: string}) => SVGElement} */
function markAt(x, y, { color, symbol }) {
  const look = {
    class: "mark",
    stroke: color,
    fill: `${symbol}`.endsWith("open") ? "none" : color,
  };
  if (!`${symbol}`.startsWith("x"))
    return svgElement("circle", { cx: x, cy: y, r: MARK_RADIUS, ...look });
  const side = 2 * MARK_RADIUS;
  const d = `M${x - MARK_RADIUS} ${y - MARK_RADIUS}l${side} ${side}m0 ${-side}l${-side} ${side}`;
  return svgElement("path", { d, ...look });
}
