// The one line over a pinned pair of runs: what differs, and what it did in this view.

import { counted, sharedSources, written } from "./arithmetic.js";
import { flawsOf } from "./flaws.js";

/** @import { Facts } from "./facts.js" */
/** @import { ViewName } from "./recording.js" */

/**
 * @typedef {object} Finding
 * @property {string} clause  such as "L holds 3 points"
 * @property {string} brief  such as "3 points". It is read after the other run's clause
 *
 * @typedef {(facts: Facts) => Finding | null} Measure  Null where a run has no such thing.
 */

/** @type {(opening: string, brief: string) => Finding} */
const endingIn = (opening, brief) => ({ clause: `${opening} ${brief}`, brief });

/** Such as "no row" or "3 rows". @type {(count: number, noun: string) => string} */
const howMany = (count, noun) => (count ? counted(count, noun) : `no ${noun}`);

/** A running total over the entries above the diagonal. */
/** @type {(facts: Facts, key: string, add: (total: number, i: number, k: number) => number) => number} */
function overPairs({ run }, key, add) {
  return run.remember(key, 1, () => {
    let total = 0;
    for (let i = 0; i < run.r; i++) for (let k = i + 1; k < run.r; k++) total = add(total, i, k);
    return total;
  });
}

/** @type {Measure} */
function contaminatedEntries(facts) {
  if (!facts.truth || !facts.run.canMultiply) return null;
  const sharing = facts.run.sharing();
  const count = overPairs(facts, "contaminated", (total, i, k) =>
    sharing.at(i, k) > 1 ? total + 1 : total,
  );
  const brief = howMany(count, "pair");
  return { clause: `${brief} of rows ${count > 1 ? "share" : "shares"} several sources`, brief };
}

/** @type {Measure} */
function samplingError(facts) {
  const { run, truth } = facts;
  if (!truth || !run.canMultiply) return null;
  if (!run.recording.sampled) return { clause: "sampling moves no entry", brief: "none" };
  const exact = run.population();
  const error = overPairs(facts, "sampling error", (most, i, k) =>
    Math.max(most, Math.abs(run.input.at(i, k) - exact.at(i, k))),
  );
  return endingIn("sampling moves the entry of a pair", `by up to ${written(error, 2)}`);
}

/** @type {Measure} */
function pointsInL(facts) {
  const count = facts.choice.L.length;
  const decided = facts.knows("L") || (facts.knows("K") && !facts.choice.K.length);
  return decided ? endingIn("L holds", counted(count, "point")) : null;
}

/** @type {Measure} */
function pointsInK(facts) {
  const count = facts.choice.K.length;
  return facts.knows("K") ? endingIn("K holds", counted(count, "point")) : null;
}

/** @type {Measure} */
function rowsAtHalf(facts) {
  const flaws = flawsOf(facts);
  if (flaws?.word !== "spoilt") return null;
  const brief = howMany(flaws.atHalf, "row");
  return { clause: `${brief} ${flaws.atHalf > 1 ? "are" : "is"} at least half spoilt`, brief };
}

/** @type {Measure} */
function copiesInL(facts) {
  const count = facts.choice.L.length;
  return pointsInL(facts) && endingIn("L gives", counted(count, "copy", "copies"));
}

/** @type {Measure} */
function matchOfColumn({ attempt, truth, direction }) {
  if (!truth || !direction || attempt.scale === null) return null;
  return endingIn("the column is", attempt.match === "wrong" ? "wrong" : "right");
}

/** @type {Measure} */
function outcomeOfAttempt({ attempt, truth, between, step }) {
  if (between || step !== attempt.last) return null;
  const accepted = truth && attempt.outcome === "wrong" ? "accepted, but wrong" : "accepted";
  return endingIn("the attempt is", attempt.outcome === "rejected" ? "rejected" : accepted);
}

/** @type {Measure} */
function entriesLeft(facts) {
  if (facts.between || !facts.knows("test") || !facts.run.paper) return null;
  const [before, after] = /** @type {number[]} */ (facts.attempt.test).map((count) =>
    count.toLocaleString("en"),
  );
  return endingIn("the block's nonzeros go", `from ${before} to ${after}`);
}

/** @type {Measure} */
function columnsSoFar({ run, step, between }) {
  if (!between || step === run.lastStep || run.recording.snapshots) return null;
  const count = run.estimateAt(step).size;
  return endingIn("Â so far holds", counted(count, "column"));
}

/** Every run has an end, whatever its method. @param {Facts} facts @returns {Finding} */
function wholeRun({ run, truth }) {
  const { found, sources } = run.recording;
  if (truth && found !== null)
    return endingIn("the whole run finds", `${found} of ${counted(sources.length, "source")}`);
  return endingIn("the whole run gives", counted(run.estimateAt(run.lastStep).size, "column"));
}

/** The method assumes that a pair shares one source, so a change in that comes before all else. */
/** @type {Measure} */
function sourcesOfPair(facts) {
  if (!facts.truth || facts.between || facts.state.view === "covariance") return null;
  const { length } = sharedSources(facts, facts.attempt.i1, facts.attempt.i2);
  return endingIn("the pair shares", counted(length, "source"));
}

/** Both findings in one, if the two runs differ in the first. @type {(causes: (Finding | null)[], effects: Finding[]) => Finding[]} */
function withCause(causes, effects) {
  const [before, after] = causes;
  if (!before || !after || before.brief === after.brief) return effects;
  return [before, after].map((cause, run) => ({
    clause: `${cause.clause} and ${effects[run].clause}`,
    brief: `${cause.brief} and ${effects[run].brief}`,
  }));
}

/** The first measure that differs is told. @type {Record<ViewName, Measure[]>} */
const MEASURES = {
  covariance: [contaminatedEntries, samplingError],
  cones: [pointsInL, pointsInK],
  l_sets: [rowsAtHalf, copiesInL, matchOfColumn],
  deflation: [outcomeOfAttempt, entriesLeft, columnsSoFar],
};

/** @type {(pinned: Facts, facts: Facts) => string} */
export function contrastText(pinned, facts) {
  const first = pinned.company.name;
  const second = facts.company.name;
  if (!first || !second) return "This run is pinned. Change anything, and compare.";
  /** @type {Finding | undefined} */
  let alike;
  for (const measure of MEASURES[facts.state.view]) {
    const [before, after] = [pinned, facts].map(measure);
    if (!before || !after) continue;
    alike ??= before;
    if (before.brief === after.brief) continue;
    const told = withCause([pinned, facts].map(sourcesOfPair), [before, after]);
    return `With ${first}, ${told[0].clause}; with ${second}, ${told[1].brief}.`;
  }
  const [before, after] = [pinned, facts].map(wholeRun);
  if (before.brief === after.brief)
    return `With ${first} and with ${second} alike, ${(alike ?? before).clause}.`;
  const ends = `${first}, ${before.clause}; with ${second}, ${after.brief}.`;
  return alike ? `No difference here. But with ${ends}` : `With ${ends}`;
}
