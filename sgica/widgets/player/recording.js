// The compact trace, as packing.py writes it.

/**
 * @typedef {object} Column  A vector that is zero outside `at`.
 * @property {Uint16Array} at
 * @property {Float32Array} values
 *
 * @typedef {object} Change  One column of Â, replaced at one step.
 * @property {number} step
 * @property {number} id
 * @property {number} place  where the column is drawn
 * @property {number} sign  the sign that makes it look like its column of A
 * @property {Column | null} after
 * @property {Change | undefined} previous  the last change to the same column
 *
 * @typedef {object} Attempt
 * @property {number} i1
 * @property {number} i2
 * @property {number} first  the step of its first event
 * @property {number} last
 * @property {Record<string, number>} known  the step at which each part becomes known
 * @property {"accepted" | "wrong" | "rejected"} outcome
 * @property {Uint16Array} K
 * @property {Uint16Array} L
 * @property {Float32Array[]} sectors  for each pen, as views/plane.py describes them
 * @property {Column | null} column
 * @property {number[] | null} test  before and after
 *
 * @typedef {{title: string, codes: Uint16Array, columns: number}} Picture
 *
 * @typedef {object} Film  A run of the rotation method, as views/film.py describes it.
 * @property {Picture[]} pictures  one for each step
 * @property {Picture | null} truth
 * @property {number[]} reached  for each step, how many points of the curve are known
 * @property {number[]} turns
 * @property {number[]} densities
 * @property {number | null} goal
 *
 * @typedef {object} Recording
 * @property {number} r
 * @property {string[] | null} labels
 * @property {Float32Array} triangle  the covariance, lower triangle, row by row
 * @property {Float32Array} units
 * @property {Record<string, import("../matrix/cells.js").Scale>} scales
 * @property {number} columnShare  the width that a column of A should get, over its height
 * @property {boolean} numbered  the residual's cells have room for their values
 * @property {{since: string, colour: string, opacity: number, width: number, dashed: boolean}[]} pens
 * @property {number} margin  how far the plane reaches past its points
 * @property {number} width  places for columns of Â
 * @property {Column[] | null} truth
 * @property {Change[]} changes
 * @property {Attempt[]} attempts
 * @property {Film | null} film
 * @property {{attempt: number[], line: number[], level: number[], caption: string[]}} steps
 * @property {{indent: number, text: string}[]} lines
 * @property {Record<string, string>} words
 * @property {Record<string, string>} colours
 * @property {Record<string, string>} terms  words that keep their colour in text
 */

/**
 * @param {Uint8Array} packed
 * @returns {Promise<Recording>}
 */
export async function unpack(packed) {
  const stream = new Blob([packed.slice()]).stream().pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(stream).arrayBuffer();
  const [floatCount, indexCount] = new Uint32Array(buffer, 0, 2);
  const floats = new Float32Array(buffer, 8, floatCount);
  const indices = new Uint16Array(buffer, 8 + 4 * floatCount, indexCount);
  const text = new Uint8Array(buffer, 8 + 4 * floatCount + 2 * indexCount);
  const recording = JSON.parse(new TextDecoder().decode(text));

  /** @type {(span: number[]) => Float32Array} */
  const floatsIn = ([start, length]) => floats.subarray(start, start + length);
  /** @type {(span: number[]) => Uint16Array} */
  const indicesIn = ([start, length]) => indices.subarray(start, start + length);
  /** @type {(spans: number[][] | null) => Column | null} */
  const column = (spans) => spans && { at: indicesIn(spans[0]), values: floatsIn(spans[1]) };

  recording.triangle = floatsIn(recording.triangle);
  recording.units = floatsIn(recording.units);
  recording.truth = recording.truth?.map(column) ?? null;
  for (const attempt of recording.attempts) {
    attempt.K = indicesIn(attempt.K);
    attempt.L = indicesIn(attempt.L);
    attempt.sectors = attempt.sectors.map(floatsIn);
    attempt.column = column(attempt.column);
  }
  for (const picture of [...(recording.film?.pictures ?? []), recording.film?.truth]) {
    if (picture) picture.codes = indicesIn(picture.codes);
  }
  const latest = new Map();
  recording.changes = recording.changes.map(
    (/** @type {any[]} */ [step, id, place, sign, spans]) => {
      const change = { step, id, place, sign, after: column(spans), previous: latest.get(id) };
      latest.set(id, change);
      return change;
    },
  );
  return recording;
}

/** @type {(column: Column, r: number) => Float64Array} */
export function densify({ at, values }, r) {
  const dense = new Float64Array(r);
  at.forEach((row, t) => {
    dense[row] = values[t];
  });
  return dense;
}
