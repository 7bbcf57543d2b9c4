// The one painter of matrices: cells, their numbers, and the names of rows and columns.

import { extentOf } from "./axis.js";
import { inkOn, luminance, numbersOfCells } from "./cells.js";

/** @import { Axis } from "./axis.js" */
/** @import { Cells } from "./cells.js" */
/** @typedef {{ink: string, family: string, dark: boolean}} Lettering */

const IMAGES_KEPT = 4; // of one matrix
const SUBPIXELS = 4; // of a cell, so that rows slide smoothly past each other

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

/** @typedef {{pixels: number, span: number, firsts: Int32Array, hash: number}} Raster */

/** An axis in the pixels of an image: one a cell if that will do, and never more than show. */
/** @type {(axis: Axis, sharpness: number, moving: boolean) => Raster} */
function rasterOf(axis, sharpness, moving) {
  const { starts, size } = axis;
  const [from, length] = extentOf(axis);
  const onScreen = size * sharpness;
  let perCell = 1;
  // In motion, a coarser image serves for many frames.
  if (onScreen < 1) perCell = moving ? 2 ** Math.floor(Math.log2(onScreen)) : onScreen;
  else if (size > 4 && !starts.every((start) => isWhole((start - from) / size)))
    perCell = SUBPIXELS;
  const pixels = Math.max(Math.round((length / size) * perCell), 1);
  const span = Math.ceil(perCell);
  const firsts = new Int32Array(starts.length);
  let hash = pixels;
  for (let place = 0; place < starts.length; place++) {
    const first = Math.floor(((starts[place] - from) / size) * perCell + 1e-4);
    firsts[place] = Number.isNaN(first) ? -1 : Math.min(first, pixels - span);
    hash = (Math.imul(hash, 16777619) ^ firsts[place]) | 0;
  }
  return { pixels, span, firsts, hash };
}

/** @param {number} value */
const isWhole = (value) => !(Math.abs(value - Math.round(value)) > 1e-4);

/** Of a colour whose four bytes are one number. @param {number} packed */
const opacityOf = (packed) => packed >>> 24;

/** @type {WeakMap<number[][], Uint32Array>} */
const packedColours = new WeakMap();

/**
 * Where cells share a pixel, the most opaque shows. Of equals the first stays, whatever its sign.
 * @type {(cells: Cells, down: Raster, across: Raster, canvas: HTMLCanvasElement) => void}
 */
function rasterise({ codes, colours }, down, across, canvas) {
  const { pixels: width, firsts, span } = across;
  const table =
    packedColours.get(colours) ?? new Uint32Array(Uint8Array.from(colours.flat()).buffer);
  packedColours.set(colours, table);
  const image = new ImageData(width, down.pixels);
  const pixels = new Uint32Array(image.data.buffer);
  for (let row = 0; row < down.firsts.length; row++) {
    const top = down.firsts[row];
    if (top < 0) continue;
    for (let column = 0, cell = row * firsts.length; column < firsts.length; column++, cell++) {
      if (!codes[cell] || firsts[column] < 0) continue;
      const colour = table[codes[cell]];
      for (let y = top; y < top + down.span; y++) {
        const first = y * width + firsts[column];
        for (let pixel = first; pixel < first + span; pixel++)
          if (opacityOf(colour) > opacityOf(pixels[pixel])) pixels[pixel] = colour;
      }
    }
  }
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== down.pixels) canvas.height = down.pixels;
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/** The latest images of each matrix, by arrangement. @type {WeakMap<object, Map<string, HTMLCanvasElement>>} */
const cellImages = new WeakMap();

/** @type {(pen: CanvasRenderingContext2D, cells: Cells, rows: Axis, columns: Axis, moving?: boolean) => void} */
export function paintCells(pen, cells, rows, columns, moving = false) {
  const [x, width] = extentOf(columns);
  const [y, height] = extentOf(rows);
  if (!width || !height) return;
  const sharpness = pen.getTransform().a;
  const down = rasterOf(rows, sharpness, moving);
  const across = rasterOf(columns, sharpness, moving);
  const arrangement = `${down.hash} ${across.hash}`;
  const images = cellImages.get(cells.codes) ?? new Map();
  cellImages.set(cells.codes, images);
  let image = images.get(arrangement);
  if (!image) {
    const [stale] = images.size >= IMAGES_KEPT ? images : [];
    images.delete(stale?.[0]);
    image = stale?.[1] ?? document.createElement("canvas");
    rasterise(cells, down, across, image);
  }
  images.delete(arrangement);
  images.set(arrangement, image);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(image, x, y, width, height);
}

/** @type {(pen: CanvasRenderingContext2D, cells: Cells, rows: Axis, columns: Axis, lettering: Lettering, only?: boolean | number[]) => void} */
export function paintNumbers(pen, cells, rows, columns, { family, dark }, only = true) {
  const { codes, colours } = cells;
  const plan = numbersOfCells(cells, columns.size, rows.size, only);
  if (!plan) return;
  /** @type {string[]} */
  const inks = [];
  Object.assign(pen, { font: `${plan.size}px ${family}`, textAlign: "center" });
  const count = columns.starts.length;
  let ink = "";
  for (const [cell, text] of plan.texts) {
    inks[codes[cell]] ??= inkOn(colours[codes[cell]], dark);
    if (ink !== inks[codes[cell]]) pen.fillStyle = ink = inks[codes[cell]];
    const x = columns.starts[cell % count] + columns.size / 2;
    const y = rows.starts[Math.floor(cell / count)] + rows.size / 2 + 1;
    // In a broad font, neighbours would touch.
    pen.fillText(text, x, y, 0.92 * columns.size);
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
