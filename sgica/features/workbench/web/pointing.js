// What an entry of Σ is made of, and what an entry of A goes into: Σ(i, k) = Σⱼ A(i, j)·A(k, j).

import { correlationTermsOf } from "../../../drawing/web/correlations.js";
import { signed } from "./picture.js";

/** @import { Correlated } from "../../../drawing/web/correlations.js" */
/** @import { Cell, Light } from "./picture.js" */
/** @typedef {{truth: Light, covariance: Light, sentence: string}} Pointing */

const MAX_TERMS = 4; // that are written out

/** A term that must not read as 0, however small it is. @param {number} value */
function smallTerm(value) {
  if (Math.abs(value) < 0.001) return "a trace";
  return value < 0 ? `(${signed(value, 3)})` : signed(value, 3);
}

/** @type {(A: number[][], cell: Cell, correlated: Correlated) => Pointing} */
export function pointAtCovariance(A, [i, k], correlated) {
  const shared = [...A[i].keys()].filter((j) => A[i][j] && A[k][j]);
  const factor = (/** @type {number} */ value) => signed(value, 3).replace(/^−.*/, "($&)");
  const terms = shared.slice(0, MAX_TERMS).map((j) => `${factor(A[i][j])} × ${factor(A[k][j])}`);
  if (shared.length > MAX_TERMS) terms.push("…");
  const bySources = shared.reduce((total, j) => total + A[i][j] * A[k][j], 0);
  const added = correlationTermsOf(A, i, k, correlated);
  terms.push(...added.map(({ value, name }) => `${smallTerm(value)} from ${name}`));
  const sum = added.reduce((total, { value }) => total + value, bySources);
  const arithmetic = `${terms.join(" + ")} ≈ ${signed(sum, 2)}`;
  const entry = `the exact Σ(${i}, ${k})`;
  const what = shared.length > 1 ? `${shared.length} sources` : `only source ${shared[0]}`;
  let sentence = `Sensors ${i} and ${k} share no source, so ${entry} is 0.`;
  if (i === k) {
    sentence = `On the diagonal, ${entry} is ${terms.join(" + ") || 0} plus the sensor's noise.`;
  } else if (added.length && !shared.length) {
    sentence = `Sensors ${i} and ${k} share no source, yet ${entry} is ${terms.join(" + ")}.`;
  } else if (added.length) {
    sentence = `Sensors ${i} and ${k} share ${what}, and ${entry} is ${arithmetic}.`;
  } else if (shared.length) {
    const kind = shared.length > 1 ? "contaminated" : "clean";
    sentence = `Sensors ${i} and ${k} share ${what}, so ${entry} is ${kind}: ${arithmetic}.`;
  }
  /** @type {Cell[]} */
  const lit = [i, k].flatMap((row) => shared.map((j) => /** @type {Cell} */ ([row, j])));
  return { truth: { lit, rows: [i, k] }, covariance: { ring: [i, k] }, sentence };
}

/** @type {(A: number[][], cell: Cell, correlated: Correlated) => Pointing} */
export function pointAtMixing(A, [i, j], correlated) {
  const reached = A[i][j] ? [...A.keys()].filter((k) => A[k][j]) : [];
  /** @type {Cell[]} */
  const lit = reached.flatMap((k) => [/** @type {Cell} */ ([i, k]), /** @type {Cell} */ ([k, i])]);
  const entries = reached.length > 1 ? `${2 * reached.length - 1} lit entries` : "lit entry";
  const elsewhere = correlated.sources ? " The sources' correlation takes it to others too." : "";
  const sentence = reached.length
    ? `Sensor ${i} hears source ${j} with weight ${signed(A[i][j], 3)}, a factor in the ${entries} of Σ.${elsewhere}`
    : `Sensor ${i} does not hear source ${j}, so this entry adds nothing to Σ.`;
  return { truth: { ring: [i, j] }, covariance: { lit }, sentence };
}
