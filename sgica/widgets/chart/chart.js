// Draws a figure that Python built, and reports clicks on it.
// st.plotly_chart cannot report a click on a matrix, and flashes blank when its figure changes.
// @ts-nocheck

const SHARPNESS = 3; // a saved PNG's pixels to one of the page's
const NARROW = 380; // pixels; below this a legend beside the plot would squeeze it
const LEGEND_BELOW = 66; // pixels, for three rows

/** @type {WeakMap<Element, {root: HTMLElement, plot: any, tip: HTMLElement, component: any}>} */
const charts = new WeakMap();

const PAINTING = 120; // milliseconds in which the charts in view can show their cells

/** Starting the library holds up the page for about a second, so it is done once, and late. */
function plotlyReady(src) {
  window.plotlyLoading ??= new Promise((onload, onerror) => {
    const script = Object.assign(document.createElement("script"), { src, onload, onerror });
    setTimeout(() => document.head.append(script), PAINTING);
  }).catch((error) => {
    window.plotlyLoading = null; // the next chart tries again
    throw error;
  });
  return window.plotlyLoading;
}

/** In a narrow place, cells that were widened give that up before the matrix gives up height. */
function matrixBox({ margin: { l, r, t, b }, height, meta }, width) {
  const room = width - l - r;
  const square = Math.max(meta.rows.length, 1) / Math.max(meta.columns.length, 1);
  const h = Math.min(height - t - b, room * Math.max(meta.aspect, square));
  const w = Math.min(room, h / meta.aspect);
  return { w, h, room, cellRatio: h / w / square };
}

/** A matrix is a PNG already, so it need not wait for the library. Its axes and key follow. */
function preview({ root, component }) {
  const { data, layout } = JSON.parse(component.data.figure);
  if (!layout.meta?.aspect || !data[0]?.source || root.querySelector(".preview")) return;
  const { w, h, room } = matrixBox(layout, root.clientWidth);
  const place = `left: ${layout.margin.l + (room - w) / 2}px; top: ${layout.margin.t}px`;
  const image = Object.assign(new Image(w, h), {
    className: "preview",
    src: data[0].source,
    alt: "",
    style: place,
  });
  root.append(image);
}

function saveButtons(chart) {
  const bar = Object.assign(document.createElement("div"), { className: "save" });
  for (const format of ["png", "svg"]) {
    const button = document.createElement("button");
    button.textContent = format.toUpperCase();
    button.title = `Save this figure as ${button.textContent}`;
    button.onclick = () => save(chart, format);
    bar.append(button);
  }
  return bar;
}

/** On the page's own background, without which dark-theme text would vanish on a slide. */
async function save(chart, format) {
  await draw(chart, true);
  const { data, layout } = chart.plot;
  const page = getComputedStyle(chart.root).getPropertyValue("--st-background-color").trim();
  const figure = { data, layout: { ...layout, paper_bgcolor: page || "white" } };
  const { width, height } = layout;
  const svg = await window.Plotly.toImage(figure, { format: "svg", width, height });
  let href = withSigmaBar(svg);
  if (format === "png") {
    const image = Object.assign(new Image(), { src: href });
    await image.decode();
    const size = { width: SHARPNESS * width, height: SHARPNESS * height };
    const canvas = Object.assign(document.createElement("canvas"), size);
    canvas.getContext("2d").drawImage(image, 0, 0, size.width, size.height);
    href = canvas.toDataURL();
  }
  const download = `sgica-${chart.component.data.name}.${format}`;
  Object.assign(document.createElement("a"), { href, download }).click();
}

/** A saved figure cannot reach the page's fonts, so the one that holds Σ̄ goes inside it. */
function withSigmaBar(svgAddress) {
  const styles = Array.from(document.querySelectorAll("style"), (style) => style.textContent);
  const [face = ""] = styles.join("").match(/@font-face { font-family: "Sigma bar"[^}]*}/) ?? [];
  const end = encodeURIComponent("</svg>");
  const inside = svgAddress.slice(0, svgAddress.lastIndexOf(end));
  return inside + encodeURIComponent(`<style>${face}</style>`) + end;
}

function create(parent) {
  const [root, plot, tip] = ["div", "div", "div"].map((tag) => document.createElement(tag));
  root.className = "chart";
  root.setAttribute("role", "figure");
  tip.className = "tip";
  tip.hidden = true;
  parent.append(root);
  const chart = { root, plot, tip };
  root.append(plot, tip, saveButtons(chart));
  // A figure below the fold waits for its turn, so that it cannot slow those in view.
  chart.sightings = new IntersectionObserver((entries) => {
    chart.inView = entries.at(-1).isIntersecting;
    draw(chart);
  });
  chart.sightings.observe(root);
  chart.resizes = new ResizeObserver(() => draw(chart));
  chart.resizes.observe(root);
  return chart;
}

/** Adapt a layout to the width that it really has, which Python cannot know. */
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
function sharpen(plot) {
  const { data, _fullLayout: layout } = plot;
  if (data[1]?.type !== "image") return;
  const fits = ({ range, _length }) => Math.abs(range[1] - range[0]) <= _length * devicePixelRatio;
  const whole = Number(fits(layout.xaxis) && fits(layout.yaxis));
  if (data[1].opacity !== whole)
    window.Plotly.restyle(plot, { opacity: [1 - whole, whole] }, [0, 1]);
}

function listen(chart) {
  chart.plot.on("plotly_relayout", () => sharpen(chart.plot));
  chart.plot.on("plotly_hover", (hover) => showTip(chart, hover));
  chart.plot.on("plotly_unhover", () => {
    chart.tip.hidden = true;
  });
  chart.plot.on("plotly_click", ({ points: [{ x, y, customdata }] }) => {
    if (chart.component.data.clickable)
      chart.component.setTriggerValue("click", [x, y, customdata ?? null]);
  });
}

async function draw(chart, anyway = false) {
  if (!chart.inView && !anyway) return;
  if (!window.Plotly) preview(chart);
  await plotlyReady(chart.component.data.library);
  const { figure, ink } = chart.component.data;
  const text = getComputedStyle(chart.root).getPropertyValue("--st-text-color").trim() || ink;
  const width = chart.root.clientWidth;
  if (!width || (figure === chart.drawn && text === chart.text && width === chart.width)) return;
  Object.assign(chart, { drawn: figure, text, width });

  // Only where a colour belongs: a label may read the same.
  const themed = (key, value) => (value === ink && key.endsWith("color") ? text : value);
  const { data, layout } = JSON.parse(figure, themed);
  layout.font.family = getComputedStyle(chart.root).fontFamily;
  fit(data, layout, width);
  chart.root.style.height = `${layout.height}px`;
  // On a touch screen a drag must scroll the page.
  if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
  const first = !chart.plot.on;
  const options = { displayModeBar: false, showTips: false };
  chart.drawing = window.Plotly.react(chart.plot, data, layout, options);
  await chart.drawing;
  if (!chart.root.isConnected) return;
  chart.root.querySelector(".preview")?.remove();
  if (first) listen(chart);
  sharpen(chart.plot);
  // Tests and benchmarks wait on this.
  chart.root.dataset.drawn = Number(chart.root.dataset.drawn ?? 0) + 1;
}

export function showChart(component) {
  const { parentElement, data } = component;
  if (!charts.has(parentElement)) charts.set(parentElement, create(parentElement));
  const chart = charts.get(parentElement);
  chart.component = component;
  chart.root.dataset.name = data.name;
  chart.root.style.height ||= `${data.height}px`;
  chart.root.classList.toggle("clickable", data.clickable);
  chart.root.setAttribute("aria-label", data.description);
  draw(chart);
  return () => {
    chart.resizes.disconnect();
    chart.sightings.disconnect();
    // Plotly throws if a figure is purged while it is being drawn.
    chart.drawing?.then(() => window.Plotly.purge(chart.plot));
    chart.root.remove();
    charts.delete(parentElement);
  };
}
