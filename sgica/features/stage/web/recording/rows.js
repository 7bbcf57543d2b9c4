// Which rows of the matrix a picture shows, and in what order.

/** @import { Facts } from "./facts.js" */

/**
 * @typedef {"whole" | "reached" | "zoomed"} Extent  All rows, those that a source reaches, or those of one attempt.
 *
 * @typedef {object} Arrangement
 * @property {number[]} rows  ascending
 * @property {ArrayLike<number> | null} rank  by which they are sorted on screen
 * @property {boolean} zoomed
 * @property {number} rowsInAll  with those that only the larger of the runs have
 */

// A matrix with no more rows than this opens whole.
export const WHOLE_UP_TO = 24;
// A zoom is filled up to this many rows with others that the columns of L, or the pair, also reach.
const ROWS_IN_ZOOM = 16;
const LEAST_EXTRA_ROWS = 2;
// `rankWithBlockFirst` sorts the rows of a zoom into this many groups.
const GROUPS = 4;

/**
 * The first of `runs` chooses the rows and their order. Each of the others adds its own after those,
 * so that no row changes its place in the order.
 * @type {(facts: Facts, runs: Facts[]) => Arrangement}
 */
export function arrangementOf(facts, runs) {
  const { run, state, rules } = facts;
  const [first] = runs;
  const extent = extentOfRows(runs);
  const zoomed = extent === "zoomed";
  const largest = Math.max(...runs.map((each) => each.run.r));
  const shown = new Uint8Array(largest);
  const rank = new Float64Array(largest);
  let offset = 0;
  for (const each of runs) {
    const ownRank = zoomed ? rankWithBlockFirst(each) : each.run.rank;
    const ownRows = zoomed && each === first ? rowsThatMatter(each) : addedRows(each, extent);
    for (const i of ownRows) {
      if (shown[i]) continue;
      shown[i] = 1;
      rank[i] = offset + ownRank[i];
    }
    offset += GROUPS * each.run.r;
  }
  // A row that is left out may still be a column of L, which then stands after the others.
  for (const i of run.everyRow) if (!shown[i]) rank[i] = offset + i;
  const rows = run.everyRow.filter((i) => shown[i]);
  return {
    rows: rows.length === run.r ? run.everyRow : rows,
    rank: state.reorder && !rules.decision ? rank : null,
    zoomed,
    rowsInAll: shown.reduce((sum, each) => sum + each, 0),
  };
}

/** @param {Facts[]} runs @returns {Extent} */
function extentOfRows(runs) {
  const [first] = runs;
  const { run, state, rules } = first;
  const ofCovariance = state.view === "covariance";
  // Numbers need large cells, so asking for them zooms in.
  const wanted = state.zoom ?? (!ofCovariance || state.numbers);
  const possible = first.canZoom && runs.every((each) => each.atAttempt);
  if (wanted && possible && rowsThatMatter(first).length < run.r) return "zoomed";
  // Unless the visitor says otherwise, a large Σ leaves out the rows that no source reaches.
  const cropped = ofCovariance && state.zoom === null && state.reorder && !rules.decision;
  const known = runs.every((each) => each.truth);
  return cropped && known && run.r > WHOLE_UP_TO ? "reached" : "whole";
}

/**
 * The rows that a run adds to the picture. Under a slider the anchor has already chosen among its
 * own rows, so only a new sensor or a new pair adds any.
 * @type {(facts: Facts, extent: Extent) => Iterable<number>}
 */
function addedRows(facts, extent) {
  const { anchor } = facts.company;
  const needed = neededRows(facts, extent);
  if (!anchor || !haveSamePair(anchor, facts)) return needed;
  return [...needed].filter((i) => i >= anchor.run.r);
}

/** @type {(first: Facts, second: Facts) => boolean} */
export const haveSamePair = ({ attempt: first }, { attempt: second }) =>
  first?.i1 === second?.i1 && first?.i2 === second?.i2;

/** @type {(facts: Facts, extent: Extent) => Iterable<number>} */
function neededRows(facts, extent) {
  const { run, attempt } = facts;
  if (extent === "whole") return run.everyRow;
  if (extent === "zoomed") return rowsOfAttempt(facts);
  const reached = run.everyRow.filter((i) => run.weights[i].size);
  if (reached.length < 2) return run.everyRow;
  return attempt ? [...reached, attempt.i1, attempt.i2] : reached;
}

/** The pair, K, the column's rows and its source's. @param {Facts} facts */
function rowsOfAttempt({ run, attempt, truth, rules }) {
  const rows = new Set([attempt.i1, attempt.i2, ...attempt.K]);
  // A student's own L need not lie within K.
  for (const k of attempt.L) rows.add(k);
  if (truth && attempt.source !== null) {
    for (const i of run.recording.sources[attempt.source].rows) rows.add(i);
    if (attempt.match === "wrong" && attempt.worstRow !== null) rows.add(attempt.worstRow);
  }
  const furthest = attempt.papers?.furthestRow ?? null;
  if (furthest !== null) rows.add(furthest);
  // The block would give away the cone that the visitor has yet to choose.
  if (rules.decision !== "cone") for (const i of attempt.support) rows.add(i);
  return rows;
}

/** The attempt's own rows, and a few that its columns also reach. @param {Facts} facts @returns {number[]} */
export function rowsThatMatter(facts) {
  const { run, attempt, index, truth, rules } = facts;
  return run.remember(`rows ${index} ${truth} ${rules.decision === "cone"}`, run.r, () => {
    const rows = rowsOfAttempt(facts);
    const residual = run.residual(attempt.first);
    /** @type {(i: number, columns: Iterable<number>) => number} */
    const nonzeros = (i, columns) =>
      [...columns].filter((k) => run.counts(residual.at(i, k), i, k)).length;
    const others = run.everyRow
      .filter((i) => !rows.has(i))
      .map((i) => ({
        i,
        inL: nonzeros(i, attempt.L),
        inPair: nonzeros(i, [attempt.i1, attempt.i2]),
      }))
      .filter(({ inL, inPair }) => inL || inPair)
      .sort((a, b) => b.inL - a.inL || b.inPair - a.inPair);
    const room = Math.max(ROWS_IN_ZOOM - rows.size, LEAST_EXTRA_ROWS);
    for (const { i } of others.slice(0, room)) rows.add(i);
    return [...rows].sort((a, b) => a - b);
  });
}

/** The order of the rows in a zoom, in which those of the attempt's own block stand together. */
/** @param {Facts} facts */
function rankWithBlockFirst({ run, attempt, index }) {
  return run.remember(`rank ${index}`, run.r, () => {
    const source = attempt.source === null ? null : run.recording.sources[attempt.source];
    const inSource = new Set(source?.rows);
    const inBlock = new Set(attempt.support);
    /** The rows of both stand between those of the source alone and those of the block alone. */
    const group = (/** @type {number} */ i) => {
      if (inSource.has(i)) return inBlock.has(i) ? 1 : 0;
      return inBlock.has(i) ? 2 : 3;
    };
    return run.everyRow.map((i) => group(i) * run.r + run.rank[i]);
  });
}
