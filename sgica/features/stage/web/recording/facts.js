// What a view has to show: the visitor's state, and all that follows from it about the run.

import { dense } from "./recording.js";

/** @import { Attempt, ViewName } from "./recording.js" */
/** @import { Run, Table } from "./run.js" */

/**
 * @typedef {object} Pointer  What is pointed at. Every view lights up the same row and column.
 * @property {string} zone  the part of the picture
 * @property {number} i  a row
 * @property {number} k  a column of Σ, and so a point, a vote and a copy. In A, a source
 *
 * @typedef {object} State
 * @property {ViewName} view
 * @property {number} step
 * @property {number} part  how much of step 2 shows: an index into PARTS
 * @property {boolean} reorder
 * @property {string} colour
 * @property {string} matrix
 * @property {number | null} source  the one that is picked out
 * @property {number | null} row  whose median shows while nothing is pointed at
 * @property {boolean} apart  the blocks are pulled apart
 * @property {boolean | null} zoom  null leaves it to the view
 * @property {boolean} allAttempts
 * @property {boolean} numbers
 * @property {boolean} code  the pseudocode shows
 * @property {Pointer | null} pointer
 * @property {number | null} held  the slope of the cone in the visitor's hand
 * @property {number | null} stretch  the scale in the visitor's hand
 * @property {number | null} try_c
 * @property {number | null} try_eps
 * @property {string | null} n  while its slider is away from the run's own
 *
 * @typedef {object} Choice  What the solver made of two rows.
 * @property {number} c
 * @property {number} epsilon
 * @property {ArrayLike<number> & Iterable<number>} K
 * @property {ArrayLike<number> & Iterable<number>} winners
 * @property {ArrayLike<number> & Iterable<number>} L
 * @property {number | null} slope
 * @property {number[][]=} rows  the two rows, if they are of another sample
 * @property {boolean=} tried  it is not the run's own
 *
 * @typedef {object} Rules  What a host may ask for.
 * @property {number=} limit  no later step is given away
 * @property {string=} decision  that the visitor has to take, in the solver's place
 * @property {boolean=} fixed  the run cannot be changed, so a click picks no pair
 *
 * @typedef {object} Company  The other runs that a picture takes into account, each at the same place.
 * @property {Facts=} anchor  the run from which a slider set out. It decides the axes, the colours and the rows
 * @property {Facts=} pinned  the run that stands beside this one
 * @property {string=} name  what sets this run apart from the other of a pinned pair, such as "n = 1,000"
 *
 * @typedef {{thresholds?: any, samples?: Record<string, Choice>}} Trials  From trials.py.
 */

/** @type {ViewName[]} */
export const VIEWS = ["covariance", "cones", "l_sets", "deflation"];
export const PARTS = ["Lift", "Divide", "Median", "Scale"];

/** @type {State} */
export const OPENING_STATE = {
  ...{ view: "deflation", step: 0, part: PARTS.length - 1, pointer: null },
  ...{ reorder: true, colour: "values", matrix: "population", source: null, row: null },
  ...{ apart: false, zoom: null, allAttempts: false, held: null, stretch: null },
  ...{ try_c: null, try_eps: null, n: null },
  numbers: false,
  code: false,
};

// With more rows than this, an attempt's views open on those that matter to it.
const WHOLE_UP_TO = 24;
const ROWS_IN_ZOOM = 16; // filled up with rows that the columns of L, or the pair, also reach

/** A view that the cursor is not in shows its own part of the attempt, whole. */
/** @type {(run: Run, view: ViewName, step: number) => number} */
export function stepShown(run, view, step) {
  const { attempts, steps } = run.recording;
  const attempt = attempts[run.attemptIndex(step)];
  if (!attempt || steps.view[step] === view) return step;
  const own = steps.view.slice(attempt.first, attempt.last + 1).lastIndexOf(view);
  if (own >= 0) return attempt.first + own;
  return view === "covariance" ? 0 : attempt.last;
}

/** Where the cursor stands if a link names no step. @type {(run: Run, view: ViewName) => number} */
export function openingStep(run, view) {
  if (run.recording.snapshots) return view === "covariance" ? 0 : Math.min(2, run.lastStep);
  return stepShown(run, view, Math.min(1, run.lastStep));
}

export class Facts {
  /**
   * @param {Run} run @param {State} state @param {Trials} trials @param {Rules} rules
   * @param {Company} company
   */
  constructor(run, state, trials = {}, rules = {}, company = {}) {
    const { recording } = run;
    this.run = run;
    this.state = state;
    this.rules = rules;
    this.company = company;
    this.part = state.part;
    this.shownMatrix = state.matrix;
    this.step = rules.limit ?? stepShown(run, state.view, state.step);
    this.index = run.attemptIndex(rules.limit ?? state.step);
    /** Undefined in a run that made none. */
    this.attempt = recording.attempts[this.index];
    /** The cursor is between attempts, where Â may still change. */
    this.between = !this.attempt || this.step > this.attempt.last;

    const ofInput = state.view === "covariance" && !rules.decision;
    const afterwards = rules.decision === "pair" || (state.view === "deflation" && this.between);
    this.truth = recording.truth && !rules.decision;
    this.canZoom = Boolean(this.attempt) && !afterwards && run.r > WHOLE_UP_TO;
    const wanted = this.canZoom && (state.zoom ?? state.view !== "covariance");
    this.rows = wanted ? this.rowsThatMatter() : run.everyRow;
    this.zoomed = this.rows !== run.everyRow;
    /** @type {ArrayLike<number> | null} */
    this.rank = state.reorder && !rules.decision ? run.rank : null;
    if (this.rank && this.zoomed) this.rank = this.rankWithBlockFirst();

    /** @type {Table} */
    this.matrix = ofInput
      ? run.input
      : run.residual(afterwards ? this.step : (this.attempt?.first ?? 0));
    this.untouched = this.matrix === run.input;
    this.symbol = this.untouched ? recording.symbol : "R";
    this.title = this.untouched
      ? `${recording.sampled ? "Sampled " : ""}${recording.symbol}`
      : "Residual R";
    /** The sources that the matrix is made of. None, if they would give an answer away. */
    this.remaining = rules.decision
      ? new Uint8Array(recording.sources.length)
      : run.remainingAt(ofInput ? -1 : this.index);

    /** @type {Choice} */
    this.choice = this.recordedChoice();
    if (state.view === "cones") this.tryOut(trials);
    const samples = Object.values(trials.samples ?? {});
    /** The solver chose a larger c and ε for the smallest sample than for the largest. */
    this.followsN = /** @type {const} */ (["c", "epsilon"]).every(
      (name) => samples[0]?.[name] > samples[samples.length - 1]?.[name],
    );
  }

  /** @param {string} part */
  knows(part) {
    return (this.attempt?.known[part] ?? Infinity) <= this.step;
  }

  /** @returns {Choice} */
  recordedChoice() {
    const { c, epsilon } = this.run.recording;
    const K = this.knows("K") ? this.attempt.K : [];
    if (!this.knows("L")) return { c, epsilon, K, winners: [], L: [], slope: null };
    const { winners, L, slope } = this.attempt;
    return { c, epsilon, K, winners, L, slope };
  }

  /** Until the solver's answer to a slider has come, the run's own choice stays. @param {Trials} trials */
  tryOut({ thresholds, samples }) {
    const { n, try_c, try_eps } = this.state;
    const sample = n === null ? null : samples?.[n];
    if (sample?.rows) {
      const [{ i1, i2 }, own, [first, second]] = [this.attempt, this.matrix, sample.rows];
      this.choice = { ...sample, tried: true };
      this.matrix = {
        key: `${own.key} with attempt ${this.index} at n = ${n}`,
        at: (i, k) => (i === i1 ? first[k] : i === i2 ? second[k] : own.at(i, k)),
      };
    } else if (thresholds && (try_c !== null || try_eps !== null)) {
      const [c, epsilon] = [try_c ?? this.choice.c, try_eps ?? this.choice.epsilon];
      const found = thresholds.grid[thresholds.c.indexOf(c)]?.[thresholds.epsilon.indexOf(epsilon)];
      if (!found) return;
      const [K, winners, L] = [found.K, found.winners, found.L].map((set) => thresholds.sets[set]);
      this.choice = { c, epsilon, K, winners, L, slope: found.slope, tried: true };
    }
  }

  /** The pair, K, the column's rows and its source's. @returns {number[]} */
  rowsThatMatter() {
    const { run, attempt } = this;
    const early = this.rules.decision === "cone";
    return run.remember(`rows ${this.index} ${this.truth} ${early}`, run.r, () => {
      const source = this.truth && attempt.source !== null && run.recording.sources[attempt.source];
      const rows = new Set([attempt.i1, attempt.i2, ...attempt.K, ...(source ? source.rows : [])]);
      for (const i of early ? [] : attempt.support) rows.add(i);
      const residual = run.residual(attempt.first);
      /** @type {(i: number, columns: Iterable<number>) => number} */
      const nonzeros = (i, columns) =>
        [...columns].filter((k) => run.counts(residual.at(i, k), i, k)).length;
      const reached = (/** @type {number} */ i) =>
        2 * nonzeros(i, attempt.L) + nonzeros(i, [attempt.i1, attempt.i2]);
      const others = run.everyRow.filter((i) => !rows.has(i)).map((i) => [i, reached(i)]);
      const extra = others.filter(([, count]) => count).sort((a, b) => b[1] - a[1]);
      for (const [i] of extra.slice(0, Math.max(ROWS_IN_ZOOM - rows.size, 2))) rows.add(i);
      return rows.size < run.r ? [...rows].sort((a, b) => a - b) : run.everyRow;
    });
  }

  /** Among a few rows, those of the attempt's own block stand together. */
  rankWithBlockFirst() {
    const { run, attempt } = this;
    return run.remember(`rank ${this.index}`, run.r, () => {
      const source = attempt.source !== null && run.recording.sources[attempt.source];
      const [inSource, inBlock] = [new Set(source ? source.rows : []), new Set(attempt.support)];
      const group = (/** @type {number} */ i) =>
        inSource.has(i) ? +inBlock.has(i) : 3 - +inBlock.has(i);
      return run.everyRow.map((i) => group(i) * run.r + run.rank[i]);
    });
  }

  /** ã, once it is known. */
  get direction() {
    const column = this.knows("column") && this.attempt.direction;
    return column ? dense(column, this.run.r) : null;
  }

  /** The attempt's column of A, with the sign that â should have: Σ cannot tell. */
  get trueColumn() {
    const j = this.truth ? (this.attempt?.source ?? null) : null;
    if (j === null) return null;
    const values = dense(this.run.recording.sources[j], this.run.r);
    const { direction } = this;
    const agreement = direction?.reduce((sum, value, i) => sum + value * values[i], 0);
    return { j, values, sign: (agreement ?? values[this.attempt.i1]) < 0 ? -1 : 1 };
  }

  /** What a column of the mixing matrix on show is called. */
  get sourceNoun() {
    return this.run.recording.truth ? "source" : "column";
  }

  /** @param {number} j */
  sourceName(j) {
    return `${this.sourceNoun} ${j}`;
  }
}
