// The cursor and the clock. The player only draws what the recording holds.

import { connectControls } from "./controls.js";
import { DensityPanel, FactorPanel } from "./film_panels.js";
import { MixingPanel } from "./mixing_panel.js";
import { PlanePanel } from "./plane_panel.js";
import { densify } from "./recording.js";
import { Replay } from "./replay.js";
import { ResidualPanel } from "./residual_panel.js";
import { RowsPanel } from "./rows_panel.js";
import { Timeline } from "./timeline.js";
import { part, Words } from "./words.js";

/** @import { Frame, Panel } from "./panel.js" */
/** @import { Attempt, Recording } from "./recording.js" */

const ANIMATION = 450; // milliseconds for one step to unfold
const FASTEST_ANIMATED = 5; // steps a second

export class Player {
  step = 0;
  playing = false;
  /** @type {number | null} */
  hovered = null;
  animation = { began: -Infinity, duration: 1 };
  nextStepAt = 0;
  frameRequest = 0;
  /** Called whenever the cursor comes to rest. */
  onRest = () => {};

  /**
   * @param {HTMLElement} root
   * @param {Recording} recording
   * @param {number} step
   */
  constructor(root, recording, step) {
    this.root = root;
    this.recording = recording;
    this.lastStep = recording.steps.caption.length - 1;
    this.replay = new Replay(recording);
    this.words = new Words(root, recording);
    this.timeline = new Timeline(part(root, "timeline"), recording);
    const kinds = recording.film
      ? { factor: FactorPanel, density: DensityPanel }
      : { plane: PlanePanel, mixing: MixingPanel, rows: RowsPanel };
    this.panels = Object.entries({ residual: ResidualPanel, ...kinds }).map(
      ([name, Kind]) => /** @type {Panel} */ (new Kind(part(root, name), recording)),
    );
    // A turn is a small step, and there are no columns to step by.
    if (root.classList.contains("turning") !== Boolean(recording.film)) {
      root.classList.toggle("turning");
      part(root, "speed").value = recording.film ? "4" : "1";
      part(root, "unit").value = "event";
    }
    for (const panel of this.panels) {
      panel.canvas.onpointermove = (event) =>
        this.hover(panel.indexAt(event.offsetX, event.offsetY));
      panel.canvas.onpointerleave = () => this.hover(null);
    }
    this.lifetime = new AbortController();
    connectControls(this, this.lifetime.signal);
    this.style = getComputedStyle(root);
    this.resizes = new ResizeObserver(() => this.refit());
    for (const { canvas } of [...this.panels, this.timeline]) this.resizes.observe(canvas);
    this.showPlaying(false);
    this.show(step, 0);
    this.replay.prepare().then(() => root.toggleAttribute("data-ready", !this.replay.closed));
  }

  close() {
    this.replay.closed = true;
    this.root.removeAttribute("data-ready");
    this.lifetime.abort();
    this.resizes.disconnect();
    cancelAnimationFrame(this.frameRequest);
  }

  /** @param {number} step */
  go(step, animated = false) {
    this.showPlaying(false);
    this.show(step, animated && step !== this.step ? ANIMATION : 0);
    this.onRest();
  }

  /** @param {number} direction */
  move(direction) {
    this.go(this.neighbour(this.step, direction), direction > 0);
  }

  /** @param {string} outcome */
  jump(outcome) {
    const attempt = this.nextWith(outcome);
    if (attempt) this.go(attempt.last, true);
  }

  play() {
    if (this.step === this.lastStep) this.show(0, 0);
    this.showPlaying(true);
    this.nextStepAt = performance.now();
    this.requestFrame();
  }

  pause() {
    this.showPlaying(false);
    this.onRest();
  }

  /** The next step in this direction: any event, or only one that changes Â. */
  /** @type {(step: number, direction: number) => number} */
  neighbour(step, direction) {
    if (part(this.root, "unit").value === "event")
      return Math.min(Math.max(step + direction, 0), this.lastStep);
    const { changes } = this.recording;
    if (direction > 0) return changes.find((change) => change.step > step)?.step ?? this.lastStep;
    return changes.findLast((change) => change.step < step)?.step ?? 0;
  }

  /** A wrong column is an accepted one too. @param {string} outcome */
  nextWith(outcome) {
    const wanted = outcome === "accepted" ? ["accepted", "wrong"] : [outcome];
    return this.recording.attempts.find((a) => a.last > this.step && wanted.includes(a.outcome));
  }

  /** @param {boolean} playing */
  showPlaying(playing) {
    this.playing = playing;
    part(this.root, "play").textContent = playing ? "Pause" : "Play";
    // A screen reader cannot keep up with play. It hears the step at which play stops.
    part(this.root, "caption").setAttribute("aria-busy", String(playing));
  }

  /** @type {(step: number, duration: number) => void} */
  show(step, duration) {
    const still = !duration || matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.step = Math.min(Math.max(step, 0), this.lastStep);
    this.animation = { began: still ? -Infinity : performance.now(), duration: duration || 1 };
    this.replay.seek(this.step);
    this.words.showStep(this.frame());
    this.root.dataset.step = String(this.step);
    part(this.root, "scrubber").value = this.step;
    for (const outcome of ["accepted", "rejected", "wrong"]) {
      part(this.root, outcome).setAttribute("aria-disabled", String(!this.nextWith(outcome)));
    }
    this.requestFrame();
  }

  /** @param {number | null} index */
  hover(index) {
    if (index === this.hovered) return;
    this.hovered = index !== null && index >= 0 && index < this.recording.r ? index : null;
    this.requestFrame();
  }

  refit() {
    const frame = this.frame();
    for (const panel of [...this.panels, this.timeline]) panel.measure();
    for (const panel of [...this.panels, this.timeline]) panel.render(frame);
  }

  requestFrame() {
    this.frameRequest ||= requestAnimationFrame(() => this.tick());
  }

  tick() {
    if (this.playing) this.advance(performance.now());
    const frame = this.frame();
    for (const panel of this.panels) panel.render(frame);
    this.words.showHover(frame);
    this.frameRequest = 0;
    if (this.playing || frame.progress < 1) this.requestFrame();
  }

  /** @param {number} now */
  advance(now) {
    if (now < this.nextStepAt) return;
    const speed = Number(part(this.root, "speed").value);
    // After a hitch or a hidden tab, carry on from here and do not race to catch up.
    this.nextStepAt = Math.max(this.nextStepAt, now - 50);
    let step = this.step;
    for (; this.nextStepAt <= now; this.nextStepAt += 1000 / speed) step = this.neighbour(step, 1);
    this.show(step, speed <= FASTEST_ANIMATED ? Math.min(ANIMATION, 900 / speed) : 0);
    if (this.step === this.lastStep) this.pause();
  }

  /** @returns {Frame} */
  frame() {
    const { step, replay, hovered } = this;
    /** @type {Attempt | undefined} */
    const attempt = this.recording.attempts[this.recording.steps.attempt[step]];
    const elapsed = Math.min(
      (performance.now() - this.animation.began) / this.animation.duration,
      1,
    );
    const progress = 1 - (1 - elapsed) ** 3;
    const shown = (/** @type {string} */ name) => {
      const from = attempt?.known[name] ?? Infinity;
      return step > from ? 1 : step === from ? progress : 0;
    };
    const rows = attempt ? [attempt.i1, attempt.i2].map((i) => this.rowBefore(attempt, i)) : [];
    const [ink, em] = [this.style.color, Number.parseFloat(this.style.fontSize)];
    return { step, replay, attempt, rows, shown, progress, hovered, ink, em };
  }

  /** Row i as the attempt saw it, even once its column has left the residual. */
  /** @type {(attempt: Attempt, i: number) => Float64Array} */
  rowBefore(attempt, i) {
    const { r } = this.recording;
    const row = this.replay.residual.slice(i * r, (i + 1) * r);
    if (this.step < attempt.last || attempt.outcome === "rejected" || !attempt.column) return row;
    const column = densify(attempt.column, r);
    return row.map((value, k) => value + column[i] * column[k]);
  }
}
