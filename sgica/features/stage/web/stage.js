// The stage: one run, one state, and the picture that follows it. It runs no solver.
//
//   const stage = new Stage(root, host, owner);
//   stage.load(new Run(await unpack(bytes)), { view: "cones", step: 4 });

import { freshPen, letteringOf } from "../../../drawing/web/painter.js";
import { Controls } from "./controls/controls.js";
import { Player } from "./controls/player.js";
import { Regions } from "./controls/regions.js";
import { part } from "./controls/words.js";
import { eased, FOLLOWING, MOST_SLIDING, MOTION, motionBetween } from "./paint/motion.js";
import { paintShapes, tonesOn } from "./paint/paint.js";
import { paintTimeline } from "./paint/timeline.js";
import { Facts, OPENING_STATE, VIEWS } from "./recording/facts.js";
import { Scene } from "./scene/scene.js";
import { drawView } from "./views/views.js";

/** @import { Host } from "../../../drawing/web/host.js" */
/** @import { Company, Rules, State, Trials } from "./recording/facts.js" */
/** @import { Look } from "./paint/paint.js" */
/** @import { Run } from "./recording/run.js" */
/** @import { Patch, Shape } from "./scene/scene.js" */

/**
 * @typedef {object} Owner  Whoever puts runs on the stage. What it leaves out, the stage does without.
 * @property {((deliberate: boolean) => void)=} changed  the visitor has changed the state: by a
 *   deliberate gesture, or by a step
 * @property {(() => void)=} rest  the state has changed, and then stood for a moment
 * @property {((state: State) => Company)=} company  the other runs in the picture
 * @property {((request: object) => void)=} request  asks for another run
 * @property {((attempt: number, add: (trials: Trials) => void) => void)=} trials
 *   asks for what the solver makes of an attempt at each stop of c and ε
 * @property {typeof drawView=} draw  draws in place of the state's own view
 */

const MOST_REHEARSED = 600; // rows. More would hold up the visitor's first gesture
/** When one of these changes, what the hand held is no longer there. */
const PICTURE = /** @type {const} */ (["step", "view", "allAttempts", "panel"]);
const LEAST_WIDTH = 280; // pixels of a scene
const LEAST_HEIGHT = 240;
const NEARLY_AT_REST = 0.85; // of a motion. A frame that is lost after this does not show
const PATIENCE = 150; // milliseconds of rest before the owner hears of that

export class Stage {
  state = OPENING_STATE;
  /** @type {Rules} */
  rules = {};
  /** @type {Map<number, Trials>} by attempt */
  trials = new Map();
  /** @type {Shape[]} as the present motion found them */
  origin = [];
  /** @type {Shape[]} */
  onScreen = [];
  /** @type {import("./paint/motion.js").Motion | null} from those shapes to the scene's */
  between = null;
  motion = { began: -Infinity, duration: 1 };
  size = [0, 0];
  /** The scene's pixels to one of the page's. */
  growth = 1;
  unseen = document.createElement("canvas");
  rehearsed = true;
  frameRequest = 0;
  restTimer = 0;

  /** @param {HTMLElement} root  holding stage.html @param {Host} host @param {Owner} owner */
  constructor(root, host, owner) {
    this.root = root;
    this.host = host;
    this.owner = owner;
    this.canvas = part(root, "canvas");
    /** These are set by `load`. */
    this.run = /** @type {Run} */ (/** @type {unknown} */ (null));
    this.facts = /** @type {Facts} */ (/** @type {unknown} */ (null));
    this.look = /** @type {Look} */ (/** @type {unknown} */ (null));
    this.scene = new Scene(0, 0, 1);
    this.player = new Player(this);
    this.regions = new Regions(part(root, "picture"), this);
    this.controls = new Controls(this);
    this.resizes = new ResizeObserver(() => this.refit());
    for (const name of ["picture", "timeline"]) this.resizes.observe(part(root, name));
    document.fonts.addEventListener("loadingdone", () => this.refit(), { signal: host.signal });
    host.onTheme(() => this.refit());
    host.signal.addEventListener("abort", () => this.close());
    // Tests and benchmarks look inside through this.
    Object.assign(root, { stage: this });
  }

  /**
   * @param {Run} run @param {Patch} patch @param {Rules} rules
   * @param {Map<number, Trials>} trials  by attempt. The stage adds those that it is given later
   */
  load(run, patch, rules = {}, trials = new Map(), duration = MOTION / 2) {
    const first = !this.run;
    if (this.run) this.run.replay.closed = true;
    run.replay.closed = false;
    this.run = run;
    this.rules = rules;
    this.trials = trials;
    this.state = { ...OPENING_STATE, ...patch };
    // It reads its own size, which would force a layout once the controls have been written.
    if (!first) this.showTimeline();
    this.controls.load();
    if (first) this.measure();
    this.show({}, first ? 0 : duration);
    if (first) this.paint();
    this.root.removeAttribute("data-ready");
    run.replay.prepare().then(() => run === this.run && this.root.setAttribute("data-ready", ""));
    for (const [turn, view] of VIEWS.entries())
      setTimeout(() => this.frameRequest || this.rehearse(run, { view }), 200 * (turn + 1));
  }

  /** Under a slider the runs stop after the held attempt, so the timeline waits for the release. */
  showTimeline() {
    const isMoving = this.controls.dials.areMoving;
    this.root.classList.toggle("sliding", isMoving);
    if (!isMoving) paintTimeline(part(this.root, "timeline"), this.run.recording, this.look);
  }

  /** Draw another state unseen, so that its cells are ready. @type {(run: Run, patch: Patch) => void} */
  rehearse(run, patch) {
    if (run.replay.closed || run.r > MOST_REHEARSED || this.rules.decision) return;
    if (this.controls.dials.areMoving) return;
    const scene = new Scene(this.scene.width, this.scene.height, this.scene.em);
    drawView(scene, new Facts(run, { ...this.state, ...patch, pointer: null }));
    paintShapes(freshPen(this.unseen, 1, 1), scene.shapes, this.look);
  }

  close() {
    if (this.run) this.run.replay.closed = true;
    this.player.stop();
    this.resizes.disconnect();
    cancelAnimationFrame(this.frameRequest);
    clearTimeout(this.restTimer);
  }

  /** A deliberate gesture, which Back undoes. @param {Patch} patch */
  choose(patch, duration = MOTION) {
    this.show(patch, duration);
    this.report(true);
  }

  /** A step. @param {Patch} patch */
  change(patch, duration = MOTION) {
    this.show(patch, duration);
    this.report(false);
  }

  /** @param {boolean} deliberate */
  report(deliberate) {
    this.owner.changed?.(deliberate);
    this.rest();
  }

  /** With motion, unless the visitor has asked their system for none. @param {Patch} patch */
  show(patch, duration = MOTION) {
    const next = { ...this.state, ...patch };
    const moved = PICTURE.some((name) => next[name] !== this.state[name]);
    const stale = moved ? { held: null, stretch: null, pointer: null } : {};
    const state = { ...this.state, ...stale, ...patch };
    // An address may name a row or a source that this run lacks.
    if ((state.row ?? 0) >= this.run.r) state.row = null;
    if ((state.source ?? 0) >= this.run.recording.sources.length) state.source = null;
    this.state = state;
    const still = !duration || matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.origin = this.onScreen;
    this.rehearsed = still || !moved;
    this.motion = { began: still ? -Infinity : performance.now(), duration: duration || 1 };
    this.compose();
    this.rest();
  }

  /** What follows the hand does so at once. @param {Patch} patch */
  point(patch) {
    const state = { ...this.state, ...patch };
    if (!this.run || JSON.stringify(state) === JSON.stringify(this.state)) return;
    this.state = state;
    this.compose();
  }

  /** What the owner then fetches would cost a motion its frames, so that ends first. */
  rest() {
    const { began, duration } = this.motion;
    const stillMoving = Math.max(began + duration - performance.now(), 0);
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(() => {
      if (this.player.playing) return;
      this.owner.rest?.();
      this.askForTrials();
    }, stillMoving + PATIENCE);
  }

  askForTrials() {
    const { run, trials, state, facts } = this;
    if (state.view !== "cones" || !facts.attempt || this.rules.decision) return;
    this.owner.trials?.(facts.index, (more) => {
      trials.set(facts.index, { ...trials.get(facts.index), ...more });
      if (run === this.run) this.compose();
    });
  }

  /** The size of the place, and the theme's colours. */
  measure() {
    const { root, canvas, run } = this;
    const lettering = letteringOf(root);
    const { fontSize, backgroundColor } = getComputedStyle(root);
    const tones = tonesOn({ ...lettering, page: backgroundColor }, run.recording.tones);
    for (const name of Object.keys(run.recording.tones))
      root.style.setProperty(`--${name}`, tones[name]);
    // On paper the picture is the one that was on screen, made smaller.
    if (matchMedia("print").matches && this.look) {
      this.look = { ...this.look, ...lettering, tones };
      return;
    }
    this.look = { ...lettering, em: Number.parseFloat(fontSize), tones };
    this.size = [canvas.clientWidth, canvas.clientHeight];
    root.style.setProperty("--shape", this.size.join(" / "));
    paintTimeline(part(root, "timeline"), run.recording, this.look);
  }

  /** After a change of size or of theme. */
  refit() {
    if (!this.run) return;
    this.measure();
    this.compose();
    this.paint();
  }

  /** @type {(state: State, width: number, height: number) => {facts: Facts, scene: Scene}} */
  sceneOf(state, width, height) {
    const { run, rules, owner } = this;
    const trials = this.trials.get(run.attemptIndex(state.step));
    const facts = new Facts(run, state, trials, rules, owner.company?.(state));
    const scene = new Scene(width, height, this.look.em);
    (owner.draw ?? drawView)(scene, facts);
    return { facts, scene };
  }

  compose() {
    const isHidden = this.size.includes(0);
    const [width, height] = isHidden ? [LEAST_WIDTH, LEAST_HEIGHT] : this.size;
    // A place too small to draw in is drawn larger, and shrunk evenly.
    this.growth = Math.max(LEAST_WIDTH / width, LEAST_HEIGHT / height, 1);
    const { facts, scene } = this.sceneOf(this.state, this.growth * width, this.growth * height);
    Object.assign(this, { facts, scene, between: null });
    this.describe(facts);
    this.controls.show();
    this.regions.show(scene.regions);
    this.frameRequest ||= requestAnimationFrame(() => this.paint());
  }

  /** The attributes that outside checks read. @param {Facts} facts */
  describe({ state, attempt, choice, company }) {
    const { dataset } = this.root;
    dataset.stage = state.view;
    dataset.step = `${state.step}`;
    dataset.pair = attempt ? `${attempt.i1},${attempt.i2}` : "";
    dataset.l = Array.from(choice.L).join();
    if (company.pinned) dataset.pinnedL = Array.from(company.pinned.choice.L).join();
    else delete dataset.pinnedL;
  }

  paint() {
    cancelAnimationFrame(this.frameRequest);
    // It is cleared first, so that a scene that fails to paint cannot block the next.
    this.frameRequest = 0;
    const { canvas, scene, motion, look } = this;
    const brisk = motion.duration <= FOLLOWING;
    // Never quite 0, so that the first frame already answers the hand.
    const share = Math.min((performance.now() - motion.began + 16) / motion.duration, 1);
    const elapsed = brisk && scene.shapes.length > MOST_SLIDING ? 1 : share;
    if (elapsed < 1) this.between ??= motionBetween(this.origin, scene.shapes, brisk);
    this.onScreen = elapsed < 1 && this.between ? this.between(eased(elapsed)) : scene.shapes;
    paintShapes(freshPen(canvas, scene.width, scene.height), this.onScreen, look);
    if (elapsed > NEARLY_AT_REST && !this.rehearsed) {
      this.rehearsed = true;
      setTimeout(() => this.rehearse(this.run, this.player.after(1, this.player.unit, MOTION)));
    }
    this.root.toggleAttribute("data-moving", elapsed < 1);
    if (elapsed < 1) this.frameRequest = requestAnimationFrame(() => this.paint());
  }
}
