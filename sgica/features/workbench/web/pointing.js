// What an entry of Σ is made of, and what an entry of A goes into: Σ(i, k) = Σⱼ A(i, j)·A(k, j).

import { signed } from "./picture.js";

/** @import { Cell, Light } from "./picture.js" */
/** @typedef {{truth: Light, covariance: Light, sentence: string}} Pointing */

const MAX_TERMS = 4; // that are written out

/** @type {(A: number[][], cell: Cell) => Pointing} */
export function pointAtCovariance(A, [i, k]) {
  const shared = [...A[i].keys()].filter((j) => A[i][j] && A[k][j]);
  const factor = (/** @type {number} */ value) => signed(value, 3).replace(/^−.*/, "($&)");
  const terms = shared.slice(0, MAX_TERMS).map((j) => `${factor(A[i][j])} × ${factor(A[k][j])}`);
  if (shared.length > MAX_TERMS) terms.push("…");
  const sum = signed(
    shared.reduce((total, j) => total + A[i][j] * A[k][j], 0),
    2,
  );
  const entry = `the exact Σ(${i}, ${k})`;
  let sentence = `Sensors ${i} and ${k} share no source, so ${entry} is 0.`;
  if (i === k) {
    sentence = `On the diagonal, ${entry} is ${terms.join(" + ") || 0} plus the sensor's noise.`;
  } else if (shared.length) {
    const what = shared.length > 1 ? `${shared.length} sources` : `only source ${shared[0]}`;
    const kind = shared.length > 1 ? "contaminated" : "clean";
    sentence = `Sensors ${i} and ${k} share ${what}, so ${entry} is ${kind}: `;
    sentence += `${terms.join(" + ")} ≈ ${sum}.`;
  }
  /** @type {Cell[]} */
  const lit = [i, k].flatMap((row) => shared.map((j) => /** @type {Cell} */ ([row, j])));
  return { truth: { lit, rows: [i, k] }, covariance: { ring: [i, k] }, sentence };
}

/** @type {(A: number[][], cell: Cell) => Pointing} */
export function pointAtMixing(A, [i, j]) {
  const reached = A[i][j] ? [...A.keys()].filter((k) => A[k][j]) : [];
  /** @type {Cell[]} */
  const lit = reached.flatMap((k) => [/** @type {Cell} */ ([i, k]), /** @type {Cell} */ ([k, i])]);
  const entries = reached.length > 1 ? `${2 * reached.length - 1} lit entries` : "lit entry";
  const sentence = reached.length
    ? `Sensor ${i} hears source ${j} with weight ${signed(A[i][j], 3)}, a factor in the ${entries} of Σ.`
    : `Sensor ${i} does not hear source ${j}, so this entry adds nothing to Σ.`;
  return { truth: { ring: [i, j] }, covariance: { lit }, sentence };
}
