// The colour of each cell of a matrix, by the rules of shading.py.

/**
 * @typedef {object} Scale  As `Scale.for_browser` writes it.
 * @property {number} limit  the magnitude that gets full colour
 * @property {number[][]} colours  each code's RGBA bytes
 * @property {string} title
 * @property {string[]} ticks
 * @property {[number, string][]} ramp
 *
 * @typedef {object} Cells  Row by row.
 * @property {ArrayLike<number>} codes  indices into `colours`
 * @property {number[][]} colours
 * @property {ArrayLike<number> | null=} values  to write in the cells, where they fit
 */

/** Each value's index into the scale's colours. */
/** @type {(values: ArrayLike<number>, scale: Pick<Scale, "limit" | "colours">) => Uint8Array} */
export function cellCodes(values, { limit, colours }) {
  const codes = new Uint8Array(values.length);
  const shades = colours.length >> 1;
  for (let cell = 0; cell < codes.length; cell++) {
    const value = values[cell];
    if (!value) continue;
    const shade = (shades * Math.sqrt(Math.min(Math.abs(value) / limit, 1)) + 0.5) | 0;
    if (shade) codes[cell] = value > 0 ? 2 * shade - 1 : 2 * shade;
  }
  return codes;
}

/** AAᵀ + D. @type {(A: number[][], D: number[]) => number[][]} */
export const covarianceOf = (A, D) =>
  A.map((a, i) => A.map((b, k) => a.reduce((sum, x, j) => sum + x * b[j], i === k ? D[i] : 0)));

const SMALLEST_TYPE = 9; // pixels
export const EASY_TYPE = 12;
const LARGEST_TYPE = 24;

/** @type {WeakMap<object, {texts: string[], widest: number}[]>} */
const writtenValues = new WeakMap();

/** Large values get fewer decimals, and one that would read 0 is left out. */
/** @type {(values: ArrayLike<number>, decimals: number) => string[]} */
export const cellTexts = (values, decimals) =>
  Array.from(values, (value) => {
    const digits = `${Math.trunc(Math.abs(value))}`.length;
    const rounded = Number(value.toFixed(Math.max(decimals + 1 - digits, 0)));
    return rounded ? `${rounded}`.replace("-", "−") : "";
  });

/** How to write these values in cells of this size: all alike, or not at all. */
/** @type {(values: ArrayLike<number>, width: number, height: number) => {texts: string[], size: number, decimals: number} | null} */
export function numberPlan(values, width, height) {
  const tallest = Math.min(0.72 * height, 0.25 * height + 9, LARGEST_TYPE);
  if (tallest < SMALLEST_TYPE || width < SMALLEST_TYPE) return null;
  const forms =
    writtenValues.get(values) ??
    [1, 2].map((decimals) => {
      const texts = cellTexts(values, decimals);
      const ems = (/** @type {string} */ text) =>
        0.54 * text.length - (text.includes(".") ? 0.27 : 0);
      return { texts, widest: texts.reduce((most, text) => Math.max(most, ems(text)), 1) };
    });
  writtenValues.set(values, forms);
  const sizes = forms.map(
    ({ widest }) => Math.floor(2 * Math.min(tallest, (0.94 * width) / widest)) / 2,
  );
  const decimals = sizes[1] >= Math.min(EASY_TYPE, sizes[0]) ? 2 : 1;
  const size = sizes[decimals - 1];
  return size < SMALLEST_TYPE ? null : { texts: forms[decimals - 1].texts, size, decimals };
}

/**
 * The numbers that a matrix shows, by cell. Either all of them, or those of the cells listed,
 * which must be easy to read and include the zeros.
 * @type {(cells: Cells, width: number, height: number, only: boolean | number[]) => {size: number, texts: Map<number, string>} | null}
 */
export function numbersOfCells({ values }, width, height, only) {
  if (!values || !only) return null;
  const plan = numberPlan(only === true ? values : only.map((cell) => values[cell]), width, height);
  if (!plan || (only !== true && plan.size < EASY_TYPE)) return null;
  const texts = new Map();
  for (const [place, text] of plan.texts.entries()) {
    if (only !== true) texts.set(only[place], text || "0");
    else if (text) texts.set(place, text);
  }
  return { size: plan.size, texts };
}

/** Relative luminance, as WCAG defines it. @param {number[]} colour */
export function luminance(colour) {
  const [red, green, blue] = colour.map((byte) => {
    const share = byte / 255;
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** Black or white: whichever stands out more on this cell. */
/** @type {(colour: number[], dark: boolean) => string} */
export function inkOn([red, green, blue, alpha], dark) {
  const page = dark ? 18 : 255;
  const seen = [red, green, blue].map((byte) => page + ((byte - page) * alpha) / 255);
  return luminance(seen) > 0.179 ? "#000" : "#fff";
}
