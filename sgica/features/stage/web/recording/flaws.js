// Which copies are off. With the truth they are "spoilt", as Python judged. Without it, "stray".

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

/** From this many on, the copies that are off can move a median. */
/** @type {(count: number, copies: number) => boolean} */
export const reachesHalf = (count, copies) => 2 * count >= copies;

/** Null until there is something to hold the copies against. @type {(facts: Facts) => Flaws | null} */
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

/** @param {Facts} facts @returns {Flaws["has"]} */
function spoiltTest({ attempt }) {
  const bits = /** @type {Uint16Array} */ (attempt.spoilt);
  const places = new Map(Array.from(attempt.L, (k, place) => [k, place]));
  return (i, k) => {
    const bit = i * places.size + (places.get(k) ?? 0);
    return Boolean((bits[bit >> 4] >> (bit & 15)) & 1);
  };
}

/** A stray entry is further from what ã asks of it than the solver overlooks. */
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
