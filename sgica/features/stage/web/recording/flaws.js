// Which entries of the copies are wrong. If the true A is known, Python has judged them, and they
// are called "spoilt". Otherwise they are compared with ã here, and called "stray".

import { dense } from "./recording.js";

/** @import { Facts } from "./facts.js" */

/**
 * @typedef {object} Flaws
 * @property {"spoilt" | "stray"} word
 * @property {(i: number, k: number) => boolean} has  whether copy k is off in row i
 * @property {number[]} counts  for each row
 * @property {number[]} worstFirst  the rows
 * @property {number} atHalf  how many rows have half of their copies off, or more
 */

/** Once half of a row's copies are wrong, they can move its median. */
/** @type {(count: number, copies: number) => boolean} */
export const reachesHalf = (count, copies) => 2 * count >= copies;

/** It is null until the true column or ã is there to compare the copies with. */
/** @type {(facts: Facts) => Flaws | null} */
export function flawsOf(facts) {
  const { run, attempt, truth, index } = facts;
  if (!facts.knows("L")) return null;
  const byTruth = truth && attempt.spoilt !== null;
  if (!byTruth && !facts.direction?.[attempt.i1]) return null;
  const L = [...attempt.L];
  return run.remember(`flaws ${index} ${byTruth}`, run.r, () => {
    const has = byTruth ? spoiltTest(facts) : strayTest(facts);
    const counts = run.everyRow.map((i) => L.filter((k) => has(i, k)).length);
    return {
      word: byTruth ? "spoilt" : "stray",
      has,
      counts,
      worstFirst: run.everyRow.toSorted((a, b) => counts[b] - counts[a]),
      atHalf: counts.filter((count) => reachesHalf(count, L.length)).length,
    };
  });
}

/** Python packs one bit for each row and each copy, 16 to a number. */
/** @param {Facts} facts @returns {Flaws["has"]} */
function spoiltTest({ attempt }) {
  const bits = /** @type {Uint16Array} */ (attempt.spoilt);
  const places = new Map(Array.from(attempt.L, (k, place) => [k, place]));
  return (i, k) => {
    const bit = i * places.size + (places.get(k) ?? 0);
    return Boolean((bits[bit >> 4] >> (bit & 15)) & 1);
  };
}

/** An entry is stray if it differs from what ã predicts by more than the solver counts as zero. */
/** @param {Facts} facts @returns {Flaws["has"]} */
function strayTest({ run, attempt, direction }) {
  const { units } = run.recording;
  const { i1 } = attempt;
  const residual = run.residual(attempt.first);
  // A student's own ã may be the one thing that strays, so there the medians set the mark.
  const mark = attempt.papers?.median ? dense(attempt.papers.median, run.r) : direction;
  return (i, k) => {
    const ratio = mark?.[i] ?? 0;
    const slack = Math.max(1, (Math.abs(ratio) * units[i1]) / units[i]);
    return run.counts((residual.at(i, k) - ratio * residual.at(i1, k)) / slack, i, k);
  };
}
