// Reads the stage's state from a link, and writes it back. A step's number means something only in
// one run, so a `Moment` describes the cursor's place in a way that carries over to another.

import { OPENING_STATE } from "../recording/facts.js";

/** @import { Link, Values } from "../../../../drawing/web/link.js" */
/** @import { State } from "../recording/facts.js" */
/** @import { Run } from "../recording/run.js" */

/**
 * @typedef {object} Moment  Where the cursor stands.
 * @property {number} step
 * @property {number} attempt  its index
 * @property {string} phase  the latest part of the attempt that is known, or "start", "judged" or "end"
 */

/** All of the state but the view and the step. @param {Link} link */
export function optionsIn(link) {
  return {
    panel: link.text("panel") || null,
    part: link.number("part") ?? OPENING_STATE.part,
    matrix: link.text("matrix") || OPENING_STATE.matrix,
    colour: link.text("colour"),
    source: link.number("source"),
    reorder: Boolean(link.flag("reorder")),
    apart: Boolean(link.flag("apart")),
    zoom: link.flag("zoom"),
    allAttempts: Boolean(link.flag("all_attempts")),
    numbers: Boolean(link.flag("numbers")),
    code: Boolean(link.flag("code")),
    held: link.number("cone") || null,
    stretch: link.number("stretch"),
    try_c: link.number("try_c"),
    try_eps: link.number("try_eps"),
    row: link.number("row"),
  };
}

/** The reverse of `optionsIn`. @type {(state: State) => Values} */
export function optionValues(state) {
  return {
    panel: state.panel,
    part: state.part === OPENING_STATE.part ? null : state.part,
    matrix: state.matrix === OPENING_STATE.matrix ? null : state.matrix,
    colour: state.colour,
    source: state.source,
    reorder: state.reorder,
    apart: state.apart,
    zoom: state.zoom,
    all_attempts: state.allAttempts,
    numbers: state.numbers,
    code: state.code,
    cone: state.held,
    stretch: state.stretch,
    try_c: state.try_c,
    try_eps: state.try_eps,
    row: state.row,
  };
}

/** The moment of this step. Only a `whole` run, which was not cut short, has an "end". */
/** @type {(run: Run, step: number, whole: boolean) => Moment} */
export function momentAt(run, step, whole) {
  const index = run.attemptIndex(step);
  const attempt = run.recording.attempts[index];
  const at = (/** @type {string} */ phase) => ({ step, attempt: index, phase });
  if (whole && step === run.lastStep) return at("end");
  if (!attempt || step < attempt.first) return at("start");
  if (step >= attempt.last) return at("judged");
  const known = Object.entries(attempt.known).filter(([, since]) => since <= step);
  return at(known.sort((a, b) => b[1] - a[1])[0][0]);
}

/** The same moment of another run, in the attempt with this index. */
/** @type {(run: Run, moment: Moment, index: number) => number} */
export function stepAt(run, { step, phase }, index) {
  const { attempts } = run.recording;
  const attempt = attempts[Math.min(Math.max(index, 0), attempts.length - 1)];
  if (phase === "end") return run.lastStep;
  if (!attempt) return Math.min(step, run.lastStep);
  if (phase === "start") return Math.min(step, attempt.first);
  return attempt.known[phase] ?? attempt.last;
}
