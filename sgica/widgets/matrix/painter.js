// The one painter of matrices: cells, their numbers, and the names of rows and columns.

import { extentOf } from "./axis.js";
import { inkOn, luminance, numberPlan } from "./cells.js";

/** @import { Axis } from "./axis.js" */
/** @import { Cells } from "./cells.js" */
/** @typedef {{ink: string, family: string, dark: boolean}} Lettering */

const SUBPIXELS = 6; // of a cell, so that rows slide smoothly past each other

/** @type {(element: Element) => Lettering} */
export function letteringOf(element) {
  const { color, fontFamily } = getComputedStyle(element);
  const bytes = (color.match(/[\d.]+/g) ?? []).map(Number);
  return { ink: color, family: fontFamily, dark: luminance(bytes) > 0.5 };
}

/** Match a canvas to its place on the page, and clear it. The pen draws in CSS pixels. */
/** @type {(canvas: HTMLCanvasElement, width: number, height: number) => CanvasRenderingContext2D} */
export function freshPen(canvas, width, height) {
  const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  // Setting a size, even the same one, would lay the page out again.
  if (canvas.width !== across) canvas.width = across;
  if (canvas.height !== down) canvas.height = down;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.textBaseline = "middle";
  return pen;
}

/** @typedef {{pixels: number, span: number, firsts: Int32Array}} Raster */

/** An axis in the pixels of an image: one a cell if that will do, and never more than show. */
/** @type {(axis: Axis) => Raster} */
function rasterOf(axis) {
  const [from, length] = extentOf(axis);
  const slots = axis.starts.map((start) => (start - from) / axis.size);
  const aligned = slots.every((slot) => !(Math.abs(slot - Math.round(slot)) > 0.01));
  const onScreen = axis.size * devicePixelRatio;
  const perCell = onScreen < 1 ? onScreen : aligned ? 1 : Math.min(Math.ceil(onScreen), SUBPIXELS);
  const pixels = Math.max(Math.round((length / axis.size) * perCell), 1);
  const span = Math.ceil(perCell);
  const first = (/** @type {number} */ slot) =>
    Number.isNaN(slot) ? -1 : Math.min(Math.floor(slot * perCell + 0.02), pixels - span);
  return { pixels, span, firsts: Int32Array.from(slots, first) };
}

/** Where cells share a pixel, the strongest shows. */
/** @type {(cells: Cells, down: Raster, across: Raster, canvas: HTMLCanvasElement) => void} */
function rasterise({ codes, colours }, down, across, canvas) {
  const width = across.pixels;
  const pixels = new Uint32Array(width * down.pixels);
  const columns = across.firsts.length;
  for (let row = 0; row < down.firsts.length; row++) {
    const top = down.firsts[row];
    if (top < 0) continue;
    for (let column = 0; column < columns; column++) {
      const code = codes[row * columns + column];
      if (!code || across.firsts[column] < 0) continue;
      for (let y = top; y < top + down.span; y++) {
        const left = y * width + across.firsts[column];
        for (let pixel = left; pixel < left + across.span; pixel++) {
          if (code > pixels[pixel]) pixels[pixel] = code;
        }
      }
    }
  }
  const table = new Uint32Array(Uint8Array.from(colours.flat()).buffer);
  for (let pixel = 0; pixel < pixels.length; pixel++) pixels[pixel] = table[pixels[pixel]];
  Object.assign(canvas, { width, height: down.pixels });
  const image = new ImageData(new Uint8ClampedArray(pixels.buffer), width);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/** The latest images of each matrix, by arrangement. @type {WeakMap<object, Map<string, HTMLCanvasElement>>} */
const cellImages = new WeakMap();

/** @type {(pen: CanvasRenderingContext2D, cells: Cells, rows: Axis, columns: Axis) => void} */
export function paintCells(pen, cells, rows, columns) {
  const [[x, width], [y, height]] = [extentOf(columns), extentOf(rows)];
  if (!width || !height) return;
  const [down, across] = [rasterOf(rows), rasterOf(columns)];
  const arrangement = [down, across].map(({ span, firsts }) => `${span}:${firsts}`).join();
  const images = cellImages.get(cells.codes) ?? new Map();
  cellImages.set(cells.codes, images);
  let image = images.get(arrangement);
  if (!image) {
    const [stale] = images.size > 2 ? images : [];
    images.delete(stale?.[0]);
    image = stale?.[1] ?? document.createElement("canvas");
    rasterise(cells, down, across, image);
  }
  images.delete(arrangement);
  images.set(arrangement, image);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(image, x, y, width, height);
}

/** @type {(pen: CanvasRenderingContext2D, cells: Cells, rows: Axis, columns: Axis, lettering: Lettering) => void} */
export function paintNumbers(pen, { codes, colours, values }, rows, columns, { family, dark }) {
  const plan = values && numberPlan(values, columns.size, rows.size);
  if (!plan) return;
  const inks = colours.map((colour) => inkOn(colour, dark));
  Object.assign(pen, { font: `${plan.size}px ${family}`, textAlign: "center" });
  const count = columns.starts.length;
  let ink = "";
  for (const [cell, text] of plan.texts.entries()) {
    if (!text) continue;
    if (ink !== inks[codes[cell]]) pen.fillStyle = ink = inks[codes[cell]];
    const x = columns.starts[cell % count] + columns.size / 2;
    pen.fillText(text, x, rows.starts[Math.floor(cell / count)] + rows.size / 2 + 1);
  }
}

/** The least of 1, 2, 5, 10, 20, … that is at least this. @param {number} least */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** The indices that have room for a name, with their middles. Shuffled ones get all or none. */
/** @type {(axis: Axis, pixelsEach: number) => [number, number][]} */
export function namedIndices({ indices, starts, size }, pixelsEach) {
  const inOrder = starts.every(
    (start, place) => indices[place] === place && !(start < starts[place - 1]),
  );
  const step = size >= pixelsEach ? 1 : roundStep(Math.max((2 * pixelsEach) / size, 2));
  if (step > 1 && !inOrder) return [];
  /** @type {[number, number][]} */
  const named = [];
  for (let place = 0; place < starts.length; place += step) {
    named.push([indices[place], starts[place] + size / 2]);
  }
  return named;
}

/** @type {(labels: string[] | null | undefined, index: number) => string} */
export const shortName = (labels, index) =>
  labels?.[index].replace(/^(.{13}).{2,}$/su, "$1…") ?? `${index}`;
