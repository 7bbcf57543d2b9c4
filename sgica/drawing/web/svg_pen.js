// A pen that writes SVG. It answers the calls that our painters make of a canvas's pen, so one
// painter serves the screen and a saved file.

import { element } from "./dom.js";

const SVG = "http://www.w3.org/2000/svg";
const MOST_SHAPES = 6000; // runs of cells in one matrix. A matrix with more becomes a bitmap
const BITMAP_SIDE = 2000; // pixels at least, since some viewers blur a bitmap whatever it asks
const EVERY_CELL = 1000; // pixels to one of the page's, so that no cells share one
const ANCHORS = { left: "start", center: "middle", right: "end" };

/** @type {(tag: string, attributes?: Record<string, unknown>, ...children: (Node | string)[]) => SVGElement} */
export function svgElement(tag, attributes = {}, ...children) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}

/** @param {number} value */
const hundredths = (value) => Math.round(100 * value) / 100;

/** @param {number[]} values */
const spaced = (...values) => values.map(hundredths).join(" ");

export class SvgPen {
  root = svgElement("g");
  /** What is drawn goes here: inside every clip and turn that is in force. */
  group = this.root;
  path = "";
  /** @type {Set<string>} the ids of those that have been defined */
  clips = new Set();
  /** @type {object[]} */
  saved = [];
  /** A real pen measures the text, and reads the colours and the fonts. */
  gauge = /** @type {CanvasRenderingContext2D} */ (element("canvas").getContext("2d"));

  fillStyle = "#000";
  strokeStyle = "#000";
  globalAlpha = 1;
  lineWidth = 1;
  lineJoin = "miter";
  /** @type {number[]} */
  dash = [];
  font = "10px sans-serif";
  /** @type {keyof typeof ANCHORS} */
  textAlign = "left";

  save() {
    const { path: _path, ...settings } = this;
    this.saved.push(settings);
  }

  restore() {
    Object.assign(this, this.saved.pop());
  }

  getTransform() {
    return new DOMMatrix().scale(EVERY_CELL);
  }

  /** @param {number[]} dash */
  setLineDash(dash) {
    this.dash = dash;
  }

  /** @param {Record<string, string>} attributes */
  enter(attributes) {
    this.group = this.group.appendChild(svgElement("g", attributes));
  }

  /** @param {number} x @param {number} y */
  translate(x, y) {
    this.enter({ transform: `translate(${spaced(x, y)})` });
  }

  /** @param {number} angle */
  rotate(angle) {
    this.enter({ transform: `rotate(${hundredths((180 * angle) / Math.PI)})` });
  }

  /** A clip is named after its outline, so that figures pasted into one page cannot clash. */
  clip() {
    const id = `clip-${this.path.replaceAll(" ", "_")}`;
    if (!this.clips.has(id))
      this.root.append(svgElement("clipPath", { id }, svgElement("path", { d: this.path })));
    this.clips.add(id);
    this.enter({ "clip-path": `url(#${id})` });
  }

  beginPath() {
    this.path = "";
  }

  closePath() {
    this.path += "Z";
  }

  /** @param {number} x @param {number} y */
  moveTo(x, y) {
    this.path += `M${spaced(x, y)}`;
  }

  /** @param {number} x @param {number} y */
  lineTo(x, y) {
    this.path += `${this.path ? "L" : "M"}${spaced(x, y)}`;
  }

  /** @param {number[]} points */
  bezierCurveTo(...points) {
    this.path += `C${spaced(...points)}`;
  }

  /** @param {number[]} points */
  quadraticCurveTo(...points) {
    this.path += `Q${spaced(...points)}`;
  }

  /** @type {(x: number, y: number, w: number, h: number) => void} */
  rect(x, y, w, h) {
    if (!Number.isFinite(x + y + w + h)) return;
    this.path += `M${spaced(x, y)}h${hundredths(w)}v${hundredths(h)}h${hundredths(-w)}Z`;
  }

  /** Only whole circles are drawn. @type {(x: number, y: number, radius: number) => void} */
  arc(x, y, radius) {
    const halfTo = (/** @type {number} */ end) => `A${spaced(radius, radius, 0, 1, 1, end, y)}`;
    this.path += `M${spaced(x + radius, y)}${halfTo(x - radius)}${halfTo(x + radius)}Z`;
  }

  /** As plain hex and an opacity, which every reader of SVG knows. */
  /** @type {(role: "fill" | "stroke", colour: string) => Record<string, unknown>} */
  paintOf(role, colour) {
    this.gauge.fillStyle = colour;
    const read = this.gauge.fillStyle;
    const [red, green, blue, alpha = 1] = read.startsWith("#")
      ? []
      : (read.match(/[\d.]+/g) ?? []).map(Number);
    const opacity = hundredths(alpha * this.globalAlpha);
    return {
      [role]: read.startsWith("#") ? read : hexOf([red, green, blue]),
      [`${role}-opacity`]: opacity < 1 ? opacity : undefined,
    };
  }

  get filling() {
    return this.paintOf("fill", this.fillStyle);
  }

  get stroking() {
    return {
      fill: "none",
      ...this.paintOf("stroke", this.strokeStyle),
      "stroke-width": hundredths(this.lineWidth),
      "stroke-linejoin": this.lineJoin,
      "stroke-dasharray": this.dash.join(" ") || undefined,
    };
  }

  fill() {
    if (this.path) this.group.append(svgElement("path", { d: this.path, ...this.filling }));
  }

  stroke() {
    if (this.path) this.group.append(svgElement("path", { d: this.path, ...this.stroking }));
  }

  /** @type {(...box: [number, number, number, number]) => void} */
  fillRect(...box) {
    this.beginPath();
    this.rect(...box);
    this.fill();
  }

  /** @type {(...box: [number, number, number, number]) => void} */
  strokeRect(...box) {
    this.beginPath();
    this.rect(...box);
    this.stroke();
  }

  /** @param {string} text */
  measureText(text, baseline = /** @type {CanvasTextBaseline} */ ("alphabetic")) {
    Object.assign(this.gauge, { font: this.font, textBaseline: baseline });
    return this.gauge.measureText(text);
  }

  /** @type {(text: string, x: number, y: number, room?: number) => void} */
  fillText(text, x, y, room) {
    this.write(text, x, y, room, this.filling);
  }

  /** @type {(text: string, x: number, y: number, room?: number) => void} */
  strokeText(text, x, y, room) {
    this.write(text, x, y, room, { ...this.stroking, "aria-hidden": true });
  }

  /** Readers differ on baselines and on `textLength`, so both become plain coordinates. */
  /** @type {(text: string, x: number, y: number, room: number | undefined, paint: object) => void} */
  write(text, x, y, room, paint) {
    const { width, fontBoundingBoxAscent: ascent } = this.measureText(text);
    const baseline = y + ascent - this.measureText(text, "middle").fontBoundingBoxAscent;
    const squeeze = room && width > room ? ` scale(${hundredths(room / width)} 1)` : "";
    const [, weight, size] = this.font.match(/^(\d+ )?([\d.]+)px/) ?? [];
    const attributes = {
      transform: `translate(${spaced(x, baseline)})${squeeze}`,
      "font-size": size,
      "font-weight": Number(weight) > 400 ? "bold" : undefined,
      "text-anchor": ANCHORS[this.textAlign],
    };
    this.group.append(svgElement("text", { ...attributes, ...paint }, text));
  }

  /** @type {(image: HTMLCanvasElement, x: number, y: number, w: number, h: number) => void} */
  drawImage(image, x, y, w, h) {
    const opacity = this.globalAlpha < 1 ? hundredths(this.globalAlpha) : undefined;
    const paths = pathsOfCells(image);
    if (!paths) {
      const [left, top, width, height] = [x, y, w, h].map(hundredths);
      const box = { x: left, y: top, width, height, preserveAspectRatio: "none" };
      const bitmap = svgElement("image", { ...box, opacity, "image-rendering": "optimizeSpeed" });
      bitmap.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", enlarged(image));
      return void this.group.append(bitmap);
    }
    const scale = [w / image.width, h / image.height].map((size) => size.toPrecision(6));
    const transform = `translate(${spaced(x, y)}) scale(${scale.join(" ")})`;
    const attributes = { transform, opacity, "shape-rendering": "crispEdges" };
    this.group.append(svgElement("g", attributes, ...paths));
  }
}

/** @param {ArrayLike<number>} bytes */
const hexOf = (bytes) =>
  `#${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;

/** One path for each colour, unless there would be too many shapes. @param {HTMLCanvasElement} image */
function pathsOfCells(image) {
  const { width, height } = image;
  const pen = /** @type {CanvasRenderingContext2D} */ (image.getContext("2d"));
  const pixels = new Uint32Array(pen.getImageData(0, 0, width, height).data.buffer);
  /** @type {Map<number, string>} */
  const byColour = new Map();
  let shapes = 0;
  for (let y = 0; y < height; y++) {
    const row = pixels.subarray(y * width, (y + 1) * width);
    for (let start = 0, end = 1; start < width; start = end++) {
      while (row[end] === row[start]) end++;
      if (!row[start]) continue;
      if (++shapes > MOST_SHAPES) return null;
      const run = `M${start} ${y}h${end - start}v1H${start}Z`;
      byColour.set(row[start], (byColour.get(row[start]) ?? "") + run);
    }
  }
  return Array.from(byColour, ([colour, d]) => {
    const bytes = new Uint8Array(Uint32Array.of(colour).buffer);
    const fill = hexOf(bytes.subarray(0, 3));
    return svgElement("path", { d, fill, "fill-opacity": hundredths(bytes[3] / 255) });
  });
}

/** As a PNG, with a whole number of pixels to each cell. @param {HTMLCanvasElement} image */
function enlarged(image) {
  const [width, height] = [image.width, image.height].map(
    (side) => side * Math.ceil(BITMAP_SIDE / side),
  );
  const canvas = element("canvas", { width, height });
  const pen = canvas.getContext("2d");
  pen.imageSmoothingEnabled = false;
  pen.drawImage(image, 0, 0, width, height);
  return canvas.toDataURL();
}
