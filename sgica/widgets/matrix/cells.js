// The colour of each cell of a matrix, by the rules of views/shading.py.

/**
 * @typedef {object} Scale  As `Scale.for_browser` writes it.
 * @property {number} limit  the magnitude that gets full colour
 * @property {number[][]} colours  each code's RGBA bytes
 * @property {string} title
 * @property {string[]} ticks
 * @property {[number, string][]} ramp
 *
 * @typedef {object} Cells  Row by row.
 * @property {ArrayLike<number>} codes  indices into `colours`. A stronger colour has a higher one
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

/** A value in at most so many characters besides its sign. It is empty if that would be 0. */
/** @type {(value: number, room: number) => string} */
export function cellText(value, room) {
  const size = Math.abs(value);
  const digits = `${Math.trunc(size)}`.length;
  // Where the room is short, 0.4 is written .4.
  const short = room < 3 && size < 0.95;
  const decimals = short ? 1 : Math.min(Math.max(room - digits - 1, 0), 2);
  const rounded = Number(size.toFixed(decimals));
  if (!rounded || `${Math.trunc(rounded)}`.length > room) return "";
  return (value < 0 ? "−" : "") + (short ? `${rounded}`.slice(1) : `${rounded}`);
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
