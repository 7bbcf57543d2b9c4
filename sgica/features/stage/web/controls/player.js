// Moving the cursor: by hand, or by the clock. The view follows the step.

import { MOTION } from "../paint/motion.js";
import { OPENING_STATE, PARTS, stepShown } from "../recording/facts.js";

/** @import { Patch } from "../scene/scene.js" */
/** @import { Stage } from "../stage.js" */

const FASTEST_ANIMATED = 5; // steps a second. Faster play stays in its view
const LAST_PART = PARTS.length - 1;
const PART_LASTS = 1.3 * MOTION;

export class Player {
  playing = false;
  unit = "event";
  speed = 1;
  timer = 0;
  /** The parts of step 2 are following each other unasked. */
  unfolding = false;

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
  }

  stop() {
    clearTimeout(this.timer);
    this.playing = false;
    this.unfolding = false;
  }

  /** To a step, in the view that is showing. @param {number} step */
  go(step, duration = MOTION) {
    this.stop();
    this.stage.change({ step, row: null }, duration);
  }

  /** @param {number} direction */
  move(direction, unit = this.unit) {
    const { facts, controls } = this.stage;
    // In Present, each part of step 2 takes a key press. Elsewhere the parts unfold by themselves,
    // and a press goes by parts only once the visitor has stopped at one.
    const byPart = unit === "event" && (controls.presenting || (direction > 0 && !this.unfolding));
    const part = facts.part + direction;
    this.stop();
    if (byPart && this.inStepTwo() && PARTS[part]) return this.stage.change({ part });
    this.advance(direction, unit, MOTION);
    if (!controls.presenting && unit === "event") this.unfold();
  }

  inStepTwo() {
    const { state, facts } = this.stage;
    const hasParts = state.view === "l_sets" && !facts.company.pinned && !state.panel;
    return hasParts && state.step === facts.attempt?.known.column;
  }

  /** @type {(direction: number, unit: string, duration: number, times?: number) => void} */
  advance(direction, unit, duration, times = 1) {
    this.stage.change(this.after(direction, unit, duration, times), duration);
  }

  /** The state after such a move. */
  /** @type {(direction: number, unit: string, duration: number, times?: number) => Patch} */
  after(direction, unit, duration, times = 1) {
    const { run, state } = this.stage;
    let { step } = state;
    for (let count = 0; count < times; count++) step = this.neighbour(step, direction, unit);
    const viewFollows = unit === "event" && duration && step !== state.step;
    const view = viewFollows ? run.recording.steps.view[step] : state.view;
    const attempt = run.recording.attempts[run.attemptIndex(step)];
    const entersStepTwo = viewFollows && direction > 0 && step === attempt?.known.column;
    const unfolds = entersStepTwo && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const restingPart = view === "l_sets" ? LAST_PART : OPENING_STATE.part;
    const arrivingPart = unfolds ? 0 : restingPart;
    // From attempt to attempt, the same part shows.
    const part = unit === "event" && !state.panel ? arrivingPart : state.part;
    return { step, view, part, row: null, allAttempts: false };
  }

  /** Shows the remaining parts of step 2, one after another. */
  unfold() {
    this.unfolding = this.stage.facts.part < LAST_PART && this.inStepTwo();
    if (!this.unfolding) return;
    this.timer = setTimeout(() => {
      this.stage.change({ part: Math.min(this.stage.facts.part + 1, LAST_PART) });
      this.unfold();
    }, PART_LASTS);
  }

  /** @type {(step: number, direction: number, unit: string) => number} */
  neighbour(step, direction, unit) {
    const { run, state } = this.stage;
    const { attempts, changes, steps } = run.recording;
    if (unit === "event" && state.panel && attempts.length) {
      // A panel that stands alone keeps to the steps of its own view.
      const earlier = step ? steps.view.lastIndexOf(state.view, step - 1) : -1;
      const next = direction > 0 ? steps.view.indexOf(state.view, step + 1) : earlier;
      return next < 0 ? step : next;
    }
    if (unit === "event" || !attempts.length)
      return Math.min(Math.max(step + direction, 0), run.lastStep);
    if (unit === "attempt") {
      const next = attempts[run.attemptIndex(step) + direction];
      return next ? Math.max(stepShown(run, state.view, next.last), next.first) : step;
    }
    if (direction > 0) return changes.find((change) => change.step > step)?.step ?? run.lastStep;
    return changes.findLast((change) => change.step < step)?.step ?? 0;
  }

  /** A wrong column is an accepted one too. @param {string} outcome */
  nextWith(outcome) {
    const { run, state } = this.stage;
    const wanted = outcome === "accepted" ? ["accepted", "wrong"] : [outcome];
    return run.recording.attempts.find(
      (attempt) => attempt.last > state.step && wanted.includes(attempt.outcome),
    );
  }

  toggle() {
    const { stage } = this;
    if (this.playing) {
      this.stop();
      return stage.change({});
    }
    this.stop();
    this.playing = true;
    if (this.atEnd()) stage.change({ step: 0 }, 0);
    this.tick(performance.now());
  }

  atEnd() {
    const { step } = this.stage.state;
    return this.neighbour(step, 1, this.unit) === step;
  }

  /** @param {number} due  when this tick should have come */
  tick(due) {
    const { stage, speed } = this;
    const period = 1000 / speed;
    const duration = speed <= FASTEST_ANIMATED ? Math.min(MOTION, 0.9 * period) : 0;
    // After a hitch or a hidden tab, carry on from here and do not race to catch up.
    const late = Math.min(performance.now() - due, 50);
    if (this.inStepTwo() && stage.facts.part < LAST_PART)
      stage.change({ part: stage.facts.part + 1 }, duration);
    else this.advance(1, this.unit, duration, 1 + Math.floor(Math.max(late, 0) / period));
    if (this.atEnd()) return this.toggle();
    const next = performance.now() + period;
    this.timer = setTimeout(() => this.tick(next), Math.max(period, 16));
  }
}
