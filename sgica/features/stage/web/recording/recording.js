// The compact trace, as recording.py writes it.

import { inflated } from "../../../../drawing/web/dom.js";

/**
 * @typedef {Float32Array | Float64Array} Floats
 * @typedef {"covariance" | "cones" | "l_sets" | "deflation"} ViewName
 *
 * @typedef {object} Column  A vector that is zero outside `rows`.
 * @property {Uint16Array} rows
 * @property {Floats} values
 *
 * @typedef {object} Change  One column of Â, replaced at one step.
 * @property {number} step
 * @property {number} id
 * @property {number} place  where the column is drawn
 * @property {Column | null} after
 * @property {Change | undefined} previous  the last change to the same column
 *
 * @typedef {object} Attempt
 * @property {number} number  as the solver counts, omitted attempts included
 * @property {number} i1
 * @property {number} i2
 * @property {number} first  the step of its first event
 * @property {number} last
 * @property {Record<string, number>} known  the step at which each part becomes known
 * @property {"accepted" | "wrong" | "rejected"} outcome
 * @property {Uint16Array} K
 * @property {Uint16Array} winners
 * @property {Uint16Array} L
 * @property {number | null} slope  φ̂
 * @property {Column | null} direction  ã
 * @property {number | null} scale
 * @property {Uint16Array} support  the rows of the block that is tested
 * @property {number[] | null} test  before and after
 * @property {string | null} rejection
 * @property {number | null} source  the column of A to compare it with
 * @property {"exact" | "close" | "wrong" | null} match  how â compares with that column
 * @property {number | null} worstRow  where the two differ most
 * @property {Uint16Array | null} spoilt  a bit for each row and each k in L, if the truth has a say
 * @property {Uint16Array} toggled  the sources that left or rejoined the residual just before it
 * @property {PapersAnswers | null} papers  if a student's own steps ran
 *
 * @typedef {object} PapersAnswers  What the paper's steps make of the input that the student's got.
 * @property {Uint16Array} L  if `choose_set` is the student's
 * @property {Column | null} median  if `combine` is
 * @property {number | null} scale
 * @property {number | null} furthestRow  where ã is furthest from the medians, if they differ
 *
 * @typedef {{title: string, codes: Uint16Array, columns: number}} Picture
 *
 * @typedef {object} Snapshots  A run of the rotation method, as snapshots.py describes it.
 * @property {Picture[]} pictures  one for each step
 * @property {Picture | null} truth
 * @property {number[]} reached  for each step, how many points of the curve are known
 * @property {number[]} turns
 * @property {number[]} densities
 * @property {number | null} goal
 * @property {string} note
 *
 * @typedef {object} Recording
 * @property {number} r
 * @property {string[] | null} labels
 * @property {string} method
 * @property {string} methodName
 * @property {boolean} runsScip  the paper's method, with cones and medians unless they are `replaced`
 * @property {string[]} replaced  the steps that are a student's own, such as "combine"
 * @property {number | null} parting  the step at which they first answer otherwise than the paper's
 * @property {string} symbol  Σ, or Σ̄
 * @property {boolean} sampled
 * @property {number} c
 * @property {number} epsilon
 * @property {boolean} halfTest
 * @property {{c: number[], epsilon: number[]}} stops
 * @property {Floats} triangle  the covariance, lower triangle, row by row
 * @property {Floats} units
 * @property {Record<string, import("../../../../drawing/web/cells.js").Scale>} scales
 * @property {Uint16Array} order  the rows, sorted by source
 * @property {boolean} truth
 * @property {Column[]} sources  the columns of A or, without the truth, those of the final Â
 * @property {Floats} noise  the diagonal of D, where it is known
 * @property {import("../../../../drawing/web/correlations.js").Correlated} correlated
 * @property {boolean} complete  or else it was cut short, by the clock or under a slider
 * @property {number | null} found  how many sources the whole run finds
 * @property {number} places  for columns of Â
 * @property {Change[]} changes
 * @property {Attempt[]} attempts
 * @property {Snapshots | null} snapshots
 * @property {{attempt: number[], view: ViewName[], line: number[], level: number[], caption: string[]}} steps
 * @property {{indent: number, text: string}[]} lines
 * @property {Record<string, string[]>} tones  for a light page, and a dark one
 * @property {Record<string, number[]>} fills  the RGB of some tones, for cells on either page
 */

/** @type {(packed: Uint8Array) => Promise<Recording>} */
export async function unpack(packed) {
  const buffer = await inflated(packed).arrayBuffer();
  const [floatCount, floatSize, indexCount] = new Uint32Array(buffer, 0, 3);
  const floats = new (floatSize === 8 ? Float64Array : Float32Array)(buffer, 16, floatCount);
  const indices = new Uint16Array(buffer, 16 + floats.byteLength, indexCount);
  const text = new Uint8Array(buffer, indices.byteOffset + indices.byteLength);
  const recording = JSON.parse(new TextDecoder().decode(text));

  /** @type {(span: number[]) => Floats} */
  const floatsIn = ([start, length]) => floats.subarray(start, start + length);
  /** @type {(span: number[]) => Uint16Array} */
  const indicesIn = ([start, length]) => indices.subarray(start, start + length);
  /** @type {(spans: number[][] | null) => Column | null} */
  const column = (spans) => spans && { rows: indicesIn(spans[0]), values: floatsIn(spans[1]) };

  for (const name of ["triangle", "units", "noise"]) recording[name] = floatsIn(recording[name]);
  recording.order = indicesIn(recording.order);
  recording.sources = recording.sources.map(column);
  for (const attempt of recording.attempts) {
    for (const name of ["K", "winners", "L", "support", "toggled"]) {
      attempt[name] = indicesIn(attempt[name]);
    }
    attempt.direction = column(attempt.direction);
    if (attempt.papers) {
      attempt.papers.L = indicesIn(attempt.papers.L);
      attempt.papers.median = column(attempt.papers.median);
    }
    attempt.spoilt &&= indicesIn(attempt.spoilt);
  }
  for (const picture of [...(recording.snapshots?.pictures ?? []), recording.snapshots?.truth]) {
    if (picture) picture.codes = indicesIn(picture.codes);
  }
  const latest = new Map();
  recording.changes = recording.changes.map((/** @type {any[]} */ [step, id, place, spans]) => {
    const change = { step, id, place, after: column(spans), previous: latest.get(id) };
    latest.set(id, change);
    return change;
  });
  return recording;
}

/** @type {WeakMap<Column, Float64Array>} */
const denseColumns = new WeakMap();

/** @type {(column: Column, r: number) => Float64Array} */
export function dense(column, r) {
  let values = denseColumns.get(column);
  if (!values) {
    values = new Float64Array(r);
    for (const [place, row] of column.rows.entries()) values[row] = column.values[place];
    denseColumns.set(column, values);
  }
  return values;
}
