// What a view has to show. The `State` is what the visitor has chosen, and the `Facts` are what
// follows from it about the run. The cursor is the step of the trace that is on show.

import { dense } from "./recording.js";
import { arrangementOf, WHOLE_UP_TO } from "./rows.js";

/** @import { Attempt, ViewName } from "./recording.js" */
/** @import { Run, Table } from "./run.js" */

/**
 * @typedef {object} Pointer  What is pointed at. Every view lights up the same row and column.
 * @property {string} zone  the part of the picture
 * @property {number} i  a row
 * @property {number} k  a column of Σ, and so a point, a vote and a copy. In A, a source
 * @property {boolean=} pinned  the pointer is on the pinned run's half of the picture
 *
 * @typedef {object} State
 * @property {ViewName} view
 * @property {string | null} panel  the one part of the view that shows
 * @property {number} step
 * @property {number | null} part  of step 2: an index into PARTS. null leaves it to the view
 * @property {boolean} reorder
 * @property {string} colour
 * @property {string | null} matrix  null leaves it to the view
 * @property {boolean} numbers  every cell that has room shows its number
 * @property {boolean} code  the pseudocode shows
 * @property {number | null} source  the one that is picked out
 * @property {number | null} row  whose median shows while nothing is pointed at
 * @property {boolean} apart  the blocks are pulled apart
 * @property {boolean | null} zoom  null leaves it to the view
 * @property {boolean} allAttempts
 * @property {Pointer | null} pointer
 * @property {number | null} held  the slope of the cone that the visitor drags
 * @property {number | null} stretch  the scale t that the visitor drags
 * @property {number | null} try_c
 * @property {number | null} try_eps
 *
 * @typedef {object} Choice  What the solver made of two rows.
 * @property {number} c
 * @property {number} epsilon
 * @property {ArrayLike<number> & Iterable<number>} K
 * @property {ArrayLike<number> & Iterable<number>} winners
 * @property {ArrayLike<number> & Iterable<number>} L
 * @property {number | null} slope
 * @property {boolean=} tried  it comes from a c or ε that the visitor is trying out
 *
 * @typedef {object} Rules  What a host may ask for.
 * @property {number=} limit  no later step is given away
 * @property {string=} decision  that the visitor has to take, in the solver's place
 * @property {boolean=} fixed  the run cannot be changed, so a click picks no pair
 *
 * @typedef {object} Company  The other runs that a picture takes into account, each at the same place.
 * @property {Facts=} anchor  the run that showed when a slider's drag began. It decides the axes, the colours and the rows
 * @property {Facts=} pinned  the run that stands beside this one
 * @property {string=} name  what sets this run apart from the other of a pinned pair, such as "n = 1,000"
 *
 * @typedef {{thresholds?: any}} Trials  From trials.py.
 */

/** @type {ViewName[]} */
export const VIEWS = ["covariance", "cones", "l_sets", "deflation"];
export const PARTS = ["Lift", "Divide", "Median", "Scale"];
export const [LIFT, DIVIDE, MEDIAN, SCALE] = PARTS.keys();

/** @param {Run} run */
export const partNames = (run) => (run.replaces("combine") ? PARTS.with(MEDIAN, "Combine") : PARTS);

/** @type {State} */
export const OPENING_STATE = {
  view: "deflation",
  panel: null,
  step: 0,
  part: null,
  pointer: null,
  reorder: true,
  colour: "values",
  matrix: null,
  numbers: false,
  code: false,
  source: null,
  row: null,
  apart: false,
  zoom: null,
  allAttempts: false,
  held: null,
  stretch: null,
  try_c: null,
  try_eps: null,
};

// A matrix with no more rows than this can be checked by hand, so it shows all its numbers.
const NUMBERED_UP_TO = 16;

/**
 * The step that a view draws. If the cursor is at a step of another view, this view shows the end
 * of its own part of the same attempt.
 * @type {(run: Run, view: ViewName, step: number) => number}
 */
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

/** The place at which a run with a student's own steps first differs from the paper's. */
/** @type {(run: Run) => Partial<State>} */
export function partingOf(run) {
  const { parting, steps, attempts } = run.recording;
  const step = parting ?? 0;
  const byCombine = attempts[run.attemptIndex(step)].papers?.furthestRow !== null;
  const view = steps.view[step];
  const part = byCombine ? MEDIAN : SCALE;
  return { step, view, part: view === "l_sets" ? part : null, row: null, allAttempts: false };
}

/**
 * The state without any row or source that this run lacks. One state serves runs of several sizes.
 * @type {(state: State, run: Run) => State}
 */
function stateWithin(state, { r, recording }) {
  const { pointer, row, source } = state;
  const sources = recording.sources.length;
  const rows = pointer?.zone === "attempts" ? recording.attempts.length : r;
  const columns = pointer?.zone === "mixing" ? sources : r;
  return {
    ...state,
    pointer: pointer && pointer.i < rows && pointer.k < columns ? pointer : null,
    row: row !== null && row < r ? row : null,
    source: source !== null && source < sources ? source : null,
  };
}

/** Whether two runs were drawn from the same random numbers, so that a row is one sensor in both. */
/** @type {(first: Facts, second: Facts) => boolean} */
function haveSameSensors(first, second) {
  if (!first.truth || !second.truth) return true;
  return first.run.weights.some((weights, i) =>
    [...weights].some(([j, weight]) => {
      const other = second.run.weights[i]?.get(j) ?? 0;
      return Math.fround(other) === Math.fround(weight);
    }),
  );
}

export class Facts {
  /**
   * @param {Run} run @param {State} state @param {Trials} trials @param {Rules} rules
   * @param {Company} company
   */
  constructor(run, state, trials = {}, rules = {}, company = {}) {
    const { recording } = run;
    this.run = run;
    this.state = stateWithin(state, run);
    this.rules = rules;
    this.company = company;
    this.step = rules.limit ?? stepShown(run, state.view, state.step);
    this.index = run.attemptIndex(rules.limit ?? state.step);
    /** Undefined in a run that made none. */
    this.attempt = recording.attempts[this.index];
    /** The cursor is between attempts, where Â may still change. */
    this.between = !this.attempt || this.step > this.attempt.last;

    // Covariance shows the solver's input. The other views show the residual: as the attempt found
    // it, or else as it is after the attempt.
    const ofInput = state.view === "covariance" && !rules.decision;
    const afterwards = rules.decision === "pair" || (state.view === "deflation" && this.between);
    this.truth = recording.truth && !rules.decision;
    /** The picture is of one attempt, and not of the run between two. */
    this.atAttempt = Boolean(this.attempt) && !afterwards;
    /** Whether the picture can be cut down to the rows of this attempt. */
    this.canZoom = this.atAttempt && run.r > WHOLE_UP_TO;
    /** @type {boolean} */
    this.everyNumber = state.numbers || (company.anchor ?? this).run.r <= NUMBERED_UP_TO;
    this.shownMatrix = this.chooseMatrix();

    /** @type {Table} */
    this.matrix = ofInput
      ? run.input
      : run.residual(afterwards ? this.step : (this.attempt?.first ?? 0));
    this.untouched = this.matrix === run.input;
    this.symbol = this.untouched ? recording.symbol : "R";
    this.title = this.untouched
      ? `${recording.sampled ? "Sampled " : ""}${recording.symbol}`
      : "Residual R";
    /** For each source, 1 if it is still in the matrix. None is, while the visitor must decide. */
    this.remaining = rules.decision
      ? new Uint8Array(recording.sources.length)
      : run.remainingAt(ofInput ? -1 : this.index);

    /** @type {Choice} */
    this.choice = this.recordedChoice();
    if (state.view === "cones") this.tryOut(trials);

    /** The runs that decide the axes: the pinned one, and the anchor or else this one. */
    /** @type {Facts[]} */
    this.guides = [company.pinned ?? [], company.anchor ?? this].flat();
    /** The one of them that decides the colours, and what is explained. @type {Facts} */
    this.guide = this.guides.find(({ attempt }) => attempt) ?? company.anchor ?? this;
    /** @type {Run["recording"]["scales"]} */
    this.scales = this.guides[0].run.recording.scales;
    this.part = this.choosePart();
    /** This is the pinned half of a picture, whose handles cannot be dragged. */
    this.isPinned = false;
    /** The runs that share their rows with this one. @type {Facts[]} */
    this.alongside = [...this.guides, this].filter(
      (other) => other !== company.pinned || haveSameSensors(other, this),
    );
    const { rows, rank, zoomed, rowsInAll } = arrangementOf(this, this.alongside);
    this.rows = rows;
    this.rank = rank;
    this.zoomed = zoomed;
    this.rowsInAll = rowsInAll;
  }

  /** The facts of the pinned run, with this run's pointer and on the scales that the two share. */
  pinnedHalf() {
    const pinned = /** @type {Facts} */ (this.company.pinned);
    const state = { ...this.state, step: pinned.state.step };
    const half = new Facts(pinned.run, state, {}, pinned.rules, { name: pinned.company.name });
    half.isPinned = true;
    half.part = this.part;
    half.guides = this.guides;
    half.guide = this.guide;
    half.scales = this.scales;
    if (!this.alongside.includes(pinned)) return half;
    half.alongside = this.alongside;
    return Object.assign(half, arrangementOf(half, this.alongside));
  }

  /**
   * The part of step 2 that L sets shows. It opens on the first, unless there is a row, a wrong
   * column or a pinned run to explain. Then it opens on the median.
   * @returns {number}
   */
  choosePart() {
    const { state, company } = this;
    if (company.pinned) return MEDIAN;
    const { truth, attempt } = company.anchor ?? this;
    const isWrong = truth && attempt?.match === "wrong";
    return state.part ?? (isWrong || state.row !== null ? MEDIAN : LIFT);
  }

  /** Covariance opens on what the solver is given, so that n changes the picture. */
  chooseMatrix() {
    const { run, state, truth, rules } = this;
    const lacking = state.matrix === "population" && !(truth && run.canMultiply);
    return rules.decision || lacking ? "sample" : (state.matrix ?? "sample");
  }

  /** Whether the cursor has reached this part of the attempt, such as "K", "L" or "test". */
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

  /**
   * Takes the solver's choice for the c and ε that are being tried. Until that has arrived, the
   * run's own stays.
   * @param {Trials} trials
   */
  tryOut({ thresholds }) {
    const { try_c, try_eps } = this.state;
    if (!thresholds || (try_c === null && try_eps === null)) return;
    const c = try_c ?? this.choice.c;
    const epsilon = try_eps ?? this.choice.epsilon;
    const found = thresholds.grid[thresholds.c.indexOf(c)]?.[thresholds.epsilon.indexOf(epsilon)];
    if (!found) return;
    const [K, winners, L] = [found.K, found.winners, found.L].map((set) => thresholds.sets[set]);
    this.choice = { c, epsilon, K, winners, L, slope: found.slope, tried: true };
  }

  /** ã, once it is known. */
  get direction() {
    const column = this.knows("column") && this.attempt.direction;
    return column ? dense(column, this.run.r) : null;
  }

  /** The attempt's column of A, and the sign that makes it agree with â. Σ allows either. */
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
