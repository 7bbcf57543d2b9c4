// Draws a figure that Python built, and reports clicks on it.
// st.plotly_chart cannot report a click on a matrix, and flashes blank when its figure changes.

import { canBeSketched, sketchOf } from "./chart_sketch.js";
import { element } from "./dom.js";
import { download, SHARPNESS, sigmaBarFace } from "./saving.js";

/** @import { Host, Mount } from "./host.js" */

const NARROW = 380; // pixels; below this a legend beside the plot would squeeze it
const LEGEND_BELOW = 66; // pixels, for three rows

/**
 * @typedef {object} ChartData  As style.py writes it.
 * @property {string} name
 * @property {string} figure  as JSON
 * @property {number} height
 * @property {string} ink
 * @property {Record<string, string[]>} tones
 * @property {string} library  the address of Plotly's script
 * @property {string} description
 * @property {boolean} clickable
 * @property {boolean=} rough  its first marks are arriving, and must not wait for the library
 *
 * @typedef {object} Chart
 * @property {HTMLElement} root
 * @property {any} plot  Plotly's element
 * @property {HTMLElement} tip
 * @property {ChartData} data
 * @property {Host} host
 * @property {any=} Plotly  the library, once it has been loaded
 * @property {(IntersectionObserver | ResizeObserver)[]} observers
 * @property {boolean=} inView
 * @property {string=} drawn  the figure, colour and width that are showing
 * @property {Promise<void>=} drawing
 */

/** In a narrow place, cells that were widened give that up before the matrix gives up height. */
/** @type {(layout: any, width: number) => {w: number, h: number, room: number, cellRatio: number}} */
function matrixBox({ margin: { l, r, t, b }, height, meta }, width) {
  const room = width - l - r;
  const square = Math.max(meta.rows.length, 1) / Math.max(meta.columns.length, 1);
  const h = Math.min(height - t - b, room * Math.max(meta.aspect, square));
  const w = Math.min(room, h / meta.aspect);
  return { w, h, room, cellRatio: h / w / square };
}

/** The figure, in the colours of the page's theme. @param {Chart} chart */
function themedFigure({ root, data: { figure, ink, tones } }) {
  const dark = getComputedStyle(root).colorScheme === "dark";
  const text = textColourOf(root) || ink;
  // Only where a colour belongs: a label may read the same.
  return JSON.parse(figure, (key, value) => {
    if (typeof value !== "string" || !key.endsWith("color")) return value;
    return value === ink ? text : (tones[value]?.[Number(dark)] ?? value);
  });
}

/** @param {HTMLElement} root */
const textColourOf = (root) => getComputedStyle(root).getPropertyValue("--st-text-color").trim();

/** What can be shown while the library starts: a sketch, or a matrix, which is a PNG already. */
/** @param {Chart} chart */
function preview(chart) {
  const { root } = chart;
  const { data, layout } = themedFigure(chart);
  root.querySelector(".sketch")?.remove();
  if (chart.data.rough || canBeSketched({ data, layout }))
    return root.append(sketchOf({ data, layout }, root.clientWidth));
  if (!layout.meta?.aspect || !data[0]?.source || root.querySelector(".preview")) return;
  const { w, h, room } = matrixBox(layout, root.clientWidth);
  const place = `left: ${layout.margin.l + (room - w) / 2}px; top: ${layout.margin.t}px`;
  const image = { className: "preview", src: data[0].source, alt: "", width: w, height: h };
  root.append(element("img", { ...image, style: place }));
}

/** @param {Chart} chart */
function saveButtons(chart) {
  const buttons = ["PNG", "SVG"].map((name) => {
    const onclick = () => save(chart, name.toLowerCase());
    return element("button", { title: `Save this figure as ${name}`, onclick }, name);
  });
  return element("div", { className: "save" }, ...buttons);
}

/** On the page's own background, without which dark-theme text would vanish on a slide. */
/** @param {Chart} chart @param {string} format */
async function save(chart, format) {
  await draw(chart, true);
  const { data, layout } = chart.plot;
  const page = getComputedStyle(chart.root).getPropertyValue("--st-background-color").trim();
  const figure = { data, layout: { ...layout, paper_bgcolor: page || "white" } };
  const { width, height } = layout;
  const svg = await chart.Plotly.toImage(figure, { format: "svg", width, height });
  let href = withSigmaBar(svg);
  if (format === "png") {
    const image = Object.assign(new Image(), { src: href });
    await image.decode();
    const size = { width: SHARPNESS * width, height: SHARPNESS * height };
    const canvas = element("canvas", size);
    canvas.getContext("2d")?.drawImage(image, 0, 0, size.width, size.height);
    href = canvas.toDataURL();
  }
  download(`sgica-${chart.data.name}.${format}`, href);
}

/** @param {string} svgAddress */
function withSigmaBar(svgAddress) {
  const end = encodeURIComponent("</svg>");
  const inside = svgAddress.slice(0, svgAddress.lastIndexOf(end));
  return inside + encodeURIComponent(`<style>${sigmaBarFace()}</style>`) + end;
}

/** @param {Element} parent @param {ChartData} data @param {Host} host */
function create(parent, data, host) {
  const root = element("div", { className: "chart", role: "figure" });
  const plot = element("div");
  const tip = element("div", { className: "tip", hidden: true });
  parent.append(root);
  /** @type {Chart} */
  const chart = { root, plot, tip, data, host, observers: [] };
  root.append(plot, tip, saveButtons(chart));
  // A figure below the fold waits for its turn, so that it cannot slow those in view.
  const sightings = new IntersectionObserver((entries) => {
    chart.inView = entries.at(-1)?.isIntersecting;
    draw(chart);
  });
  chart.observers = [sightings, new ResizeObserver(() => draw(chart))];
  for (const observer of chart.observers) observer.observe(root);
  // Plotly takes a tap for a drag, and rescales. Kept from it, a drag scrolls the page, and a tap
  // arrives as a click of the mouse.
  const first = { capture: true, passive: true };
  for (const name of ["touchstart", "touchmove", "touchend"])
    root.addEventListener(name, (/** @type {Event} */ event) => event.stopPropagation(), first);
  return chart;
}

/** Adapt a layout to the width that it really has, which Python cannot know. */
/** @type {(data: any[], layout: any, width: number) => void} */
function fit(data, layout, width) {
  layout.width = width;
  if (layout.meta?.aspect) {
    const { h, cellRatio } = matrixBox(layout, width);
    const margins = layout.margin.t + layout.margin.b;
    const bar = data.find((trace) => trace.marker?.colorbar)?.marker.colorbar;
    if (bar) {
      bar.y *= (layout.height - margins) / h;
      bar.len = Math.min(bar.len, width - 56); // its end labels overhang
    }
    layout.height = Math.round(h) + margins;
    layout.yaxis.scaleratio = cellRatio;
  }
  if (width < NARROW && layout.showlegend && layout.legend?.orientation !== "h") {
    layout.legend = {
      ...layout.legend,
      orientation: "h",
      x: 0,
      y: 0,
      yref: "container",
      yanchor: "bottom",
    };
    // Plotly makes room for the legend, but none for the axis's title above it.
    layout.margin.b += LEGEND_BELOW;
    layout.height += LEGEND_BELOW;
  }
}

/** Name the matrix entry under the pointer, whatever order the rows are drawn in. */
/** @type {(chart: Chart, hover: any) => void} */
function showTip({ root, plot, tip }, { points: [point], event }) {
  const names = plot.layout.meta;
  if (!names) return;
  const value = typeof point.z === "number" ? `: ${Number(point.z.toPrecision(3))}` : "";
  tip.textContent = `(${names.rows[point.y]}, ${names.columns[point.x]})${value}`;
  tip.hidden = false;
  const box = root.getBoundingClientRect();
  tip.style.left = `${Math.min(event.clientX - box.left + 12, box.width - tip.offsetWidth)}px`;
  tip.style.top = `${event.clientY - box.top - 28}px`;
}

/** A large matrix comes twice: pooled to fit, and cell by cell for when a zoom gives them room. */
/** @param {Chart} chart */
function sharpen({ plot, Plotly }) {
  const { data, layout } = plot;
  if (data[1]?.type !== "image") return;
  const { width, height } = plot.querySelector(".draglayer rect").getBoundingClientRect();
  /** @type {(axis: {range: number[]}, pixels: number) => boolean} */
  const fits = ({ range }, pixels) => Math.abs(range[1] - range[0]) <= pixels * devicePixelRatio;
  const whole = Number(fits(layout.xaxis, width) && fits(layout.yaxis, height));
  if (data[1].opacity !== whole) Plotly.restyle(plot, { opacity: [1 - whole, whole] }, [0, 1]);
}

/** @param {Chart} chart */
function listen(chart) {
  chart.plot.on("plotly_relayout", () => sharpen(chart));
  chart.plot.on("plotly_hover", (/** @type {any} */ hover) => showTip(chart, hover));
  chart.plot.on("plotly_unhover", () => {
    chart.tip.hidden = true;
  });
  chart.plot.on("plotly_click", (/** @type {any} */ { points: [{ x, y, customdata }] }) => {
    if (chart.data.clickable) chart.host.server?.send([x, y, customdata ?? null]);
  });
}

/** @param {Chart} chart */
async function draw(chart, anyway = false) {
  if (!chart.inView && !anyway) return;
  if (!chart.Plotly) preview(chart);
  if (!chart.Plotly && chart.data.rough && !anyway) return;
  chart.Plotly = await chart.host.plotly(chart.data.library);
  const width = chart.root.clientWidth;
  const drawn = `${width} ${textColourOf(chart.root)} ${chart.data.figure}`;
  if (!width || drawn === chart.drawn) return;
  chart.drawn = drawn;

  const { data, layout } = themedFigure(chart);
  layout.font.family = getComputedStyle(chart.root).fontFamily;
  fit(data, layout, width);
  chart.root.style.height = `${layout.height}px`;
  const first = !chart.plot.on;
  const options = { displayModeBar: false, showTips: false };
  chart.drawing = chart.Plotly.react(chart.plot, data, layout, options);
  await chart.drawing;
  if (!chart.root.isConnected) return;
  chart.root.querySelector(".preview")?.remove();
  if (first) listen(chart);
  sharpen(chart);
  // Tests and benchmarks wait on this.
  chart.root.dataset.drawn = `${Number(chart.root.dataset.drawn ?? 0) + 1}`;
}

/** @type {Mount<ChartData>} */
export function mount(parent, first, host) {
  const chart = create(parent, first, host);
  /** @param {ChartData} data */
  const show = (data) => {
    chart.data = data;
    chart.root.dataset.name = data.name;
    chart.root.style.height ||= `${data.height}px`;
    chart.root.classList.toggle("clickable", data.clickable);
    chart.root.setAttribute("aria-label", data.description);
    draw(chart);
  };
  host.onTheme(() => draw(chart));
  host.signal.addEventListener("abort", () => {
    for (const observer of chart.observers) observer.disconnect();
    // Plotly throws if a figure is purged while it is being drawn.
    chart.drawing?.then(() => chart.Plotly.purge(chart.plot));
  });
  show(first);
  return show;
}
