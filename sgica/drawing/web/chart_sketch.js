// The marks and axes of a scatter chart, without Plotly, whose start takes over a second.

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
  const scatters = data.filter(
    ({ mode, showlegend }) => mode === "markers" && showlegend !== false,
  );
  let left = margin.l;
  for (const { name, marker, x: across, y: up } of scatters) {
    if (!across.length) continue;
    for (const [place, value] of across.entries())
      parts.push(markAt(x(value), y(up[place]), marker));
    parts.push(markAt(left, margin.t - 18, marker));
    parts.push(label(name, left + 9, margin.t - 14, { "text-anchor": "start" }));
    left += 30 + 6 * name.length;
  }
  const lettering = { "text-anchor": "middle", "font-size": 12, fill: "currentcolor" };
  return svgElement("svg", { class: "preview sketch", width, height, ...lettering }, ...parts);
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
