// The sentence above a pinned pair of runs. It says how their settings differ, and what difference
// that makes in the view on show.

import { counted, sharedSources, written } from "./arithmetic.js";
import { flawsOf } from "./flaws.js";
import { haveSamePair } from "./rows.js";

/** @import { Facts } from "./facts.js" */
/** @import { ViewName } from "./recording.js" */

/**
 * @typedef {object} Finding
 * @property {string} clause  such as "L holds 3 points"
 * @property {string} brief  such as "3". It is read after the other run's clause
 *
 * @typedef {(facts: Facts) => Finding | null} Measure  Null where a run has no such thing.
 */

/** @type {(opening: string, brief: string) => Finding} */
const endingIn = (opening, brief) => ({ clause: `${opening} ${brief}`, brief });

/** @type {(opening: string, count: number, noun: string, plural?: string) => Finding} */
const endingInCount = (opening, count, noun, plural) => ({
  clause: `${opening} ${counted(count, noun, plural)}`,
  brief: briefCount(count),
});

/** @param {number} count */
const briefCount = (count) => (count ? count.toLocaleString("en") : "none");

/** Such as "in no row" or "in 3 rows". @type {(opening: string, count: number, noun: string, plural?: string) => Finding} */
const endingInPlaces = (opening, count, noun, plural) => ({
  clause: `${opening} in ${count ? counted(count, noun, plural) : `no ${noun}`}`,
  brief: `in ${briefCount(count)}`,
});

/** Folds `add` over the entries above the diagonal, and remembers the total under `key`. */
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
  return endingInPlaces("several sources meet", count, "pair of rows", "pairs of rows");
}

/** @type {Measure} */
function samplingError(facts) {
  const { run, truth } = facts;
  if (!truth || !run.canMultiply) return null;
  if (!run.recording.sampled) return { clause: "there is no sampling error", brief: "0" };
  const exact = run.population();
  const error = overPairs(facts, "sampling error", (most, i, k) =>
    Math.max(most, Math.abs(run.input.at(i, k) - exact.at(i, k))),
  );
  return endingIn("the largest sampling error off the diagonal is", written(error, 2));
}

/** @type {Measure} */
function pointsInL(facts) {
  const count = facts.choice.L.length;
  const decided = facts.knows("L") || (facts.knows("K") && !facts.choice.K.length);
  return decided ? endingInCount("L holds", count, "point") : null;
}

/** @type {Measure} */
function pointsInK(facts) {
  const count = facts.choice.K.length;
  return facts.knows("K") ? endingInCount("K holds", count, "point") : null;
}

/** @type {Measure} */
function rowsAtHalf(facts) {
  const flaws = flawsOf(facts);
  if (flaws?.word !== "spoilt") return null;
  const count = flaws.atHalf;
  const rows = count ? counted(count, "row") : "no row";
  return {
    clause: `${rows} ${count > 1 ? "reach" : "reaches"} the half mark`,
    brief: `${briefCount(count)} ${count > 1 ? "do" : "does"}`,
  };
}

/** @type {Measure} */
function copiesInL(facts) {
  const count = facts.choice.L.length;
  return pointsInL(facts) && endingInCount("L gives", count, "copy", "copies");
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
  return endingInCount("Â so far holds", count, "column");
}

/** Nothing is said of the end of a run that was cut short. @type {Measure} */
function wholeRun({ run, truth }) {
  const { complete, found, sources } = run.recording;
  if (!complete) return null;
  if (!truth || found === null)
    return endingInCount("the whole run gives", run.estimateAt(run.lastStep).size, "column");
  const clause = `the whole run finds ${found} of ${counted(sources.length, "source")}`;
  return { clause, brief: `${found} of ${sources.length}` };
}

/** Any two runs can be compared by this. A run that makes no attempts is measured at its end. */
/** @param {Facts} facts */
function columnsOnShow({ run, attempt, step }) {
  return endingInCount("Â holds", run.estimateAt(attempt ? step : run.lastStep).size, "column");
}

/** The method assumes that a pair shares one source, so a change in that comes before all else. */
/** @type {Measure} */
function sourcesOfPair(facts) {
  if (!facts.truth || facts.between || facts.state.view === "covariance") return null;
  const { length } = sharedSources(facts, facts.attempt.i1, facts.attempt.i2);
  return endingInCount("the pair shares", length, "source");
}

/** What each view compares. The sentence names the first measure that differs. */
/** @type {Record<ViewName, Measure[]>} */
const MEASURES = {
  covariance: [contaminatedEntries, samplingError],
  cones: [pointsInL, pointsInK],
  l_sets: [rowsAtHalf, copiesInL, matchOfColumn],
  deflation: [outcomeOfAttempt, entriesLeft, columnsSoFar],
};

/** For each measure that applies to both runs, its two findings. */
/** @type {(measures: Measure[], runs: Facts[]) => Finding[][]} */
const findingsIn = (measures, runs) =>
  measures
    .map((measure) => runs.map(measure).filter((finding) => finding !== null))
    .filter((both) => both.length === runs.length);

/** @param {Finding[]} both */
const differ = ([before, after]) => before.brief !== after.brief;

/**
 * Joins the two findings. If just one number differs, the second name is cut short: "At n = 1,000,
 * …; at 10⁶, …".
 * @type {(names: string[], before: string, after: string) => string}
 */
function sentenceOf([first, second], before, after) {
  const [one, other] = [first, second].map((name) => name.match(/^([^=,]+) = (\S+)$/));
  if (other && one?.[1] === other[1]) return `At ${first}, ${before}; at ${other[2]}, ${after}.`;
  return `With ${first}, ${before}; with ${second}, ${after}.`;
}

/** @type {(runs: Facts[], names: string[]) => string} */
function comparison(runs, names) {
  const here = findingsIn(MEASURES[runs[1].state.view], runs);
  const effect = here.find(differ);
  const cause = findingsIn([sourcesOfPair], runs).find(differ);
  if (effect && cause) {
    const before = `${cause[0].clause} and ${effect[0].clause}`;
    return sentenceOf(names, before, `it shares ${cause[1].brief} and ${effect[1].clause}`);
  }
  if (effect) return sentenceOf(names, effect[0].clause, effect[1].brief);
  const [end] = findingsIn([wholeRun], runs);
  const alike = here.length ? `In both, ${here[0][0].clause}.` : "";
  if (alike && !(end && differ(end))) return alike;
  const last = end ?? runs.map(columnsOnShow);
  if (!differ(last)) return `In both, ${last[0].clause}.`;
  return `${alike} ${sentenceOf(names, last[0].clause, last[1].brief)}`.trim();
}

/** @type {(pinned: Facts, facts: Facts) => string} */
export function contrastText(pinned, facts) {
  const runs = [pinned, facts];
  const names = runs.map(({ company }) => company.name ?? "");
  if (!names.every(Boolean)) return "This run is pinned. Change anything, and compare.";
  // If the two pairs differ, say so. Otherwise the reader would blame the setting for that.
  const atPairs = facts.state.view !== "covariance" && runs.every(({ atAttempt }) => atAttempt);
  const warning = atPairs && !haveSamePair(pinned, facts) ? " Their pairs differ." : "";
  return comparison(runs, names) + warning;
}
