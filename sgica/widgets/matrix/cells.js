// A matrix on a canvas, by the rules of views/shading.py.

/**
 * @typedef {object} Scale  As `Scale.for_browser` writes it.
 * @property {number} limit  the magnitude that gets full colour
 * @property {number[][]} colours  each code's RGBA bytes
 * @property {string} title
 * @property {string[]} ticks
 * @property {[number, string][]} ramp
 */

/** Each value's index into the scale's colours. */
/** @type {(values: ArrayLike<number>, scale: Scale) => Uint8Array} */
export function cellCodes(values, { limit, colours }) {
  const codes = new Uint8Array(values.length);
  const shades = colours.length >> 1;
  for (let at = 0; at < codes.length; at++) {
    const shade = (shades * Math.sqrt(Math.min(Math.abs(values[at]) / limit, 1)) + 0.5) | 0;
    if (shade) codes[at] = values[at] > 0 ? 2 * shade - 1 : 2 * shade;
  }
  return codes;
}

/** Codes, row by row, for a box of this CSS size. Where cells share a pixel, the strongest shows. */
/** @type {(codes: ArrayLike<number>, columns: number, colours: number[][], w: number, h: number) => HTMLCanvasElement} */
export function cellImage(codes, columns, colours, w, h) {
  const rows = codes.length / columns;
  const width = Math.max(Math.min(columns, Math.floor(w * devicePixelRatio)), 1);
  const height = Math.max(Math.min(rows, Math.floor(h * devicePixelRatio)), 1);
  const pixels = new Uint32Array(width * height);
  const across = Uint32Array.from({ length: columns }, (_, j) => (j * width) / columns);
  for (let i = 0, at = 0; i < rows; i++) {
    const start = Math.floor((i * height) / rows) * width;
    for (let j = 0; j < columns; j++, at++) {
      if (codes[at] > pixels[start + across[j]]) pixels[start + across[j]] = codes[at];
    }
  }
  const table = new Uint32Array(Uint8Array.from(colours.flat()).buffer);
  for (let at = 0; at < pixels.length; at++) pixels[at] = table[pixels[at]];
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const image = new ImageData(new Uint8ClampedArray(pixels.buffer), width);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
