// The tour: a few words at a time, over one stage. It lives inside the stage's own element, so
// that Present takes the words along.

import { element } from "../../../drawing/web/dom.js";
import { momentAt, stepAt } from "../../stage/web/address/cursor.js";
import { unpackedFrame } from "../../stage/web/address/library.js";
import { part, say } from "../../stage/web/controls/words.js";
import { Facts, OPENING_STATE } from "../../stage/web/recording/facts.js";
import { Stage } from "../../stage/web/stage.js";
import { drawView } from "../../stage/web/views/views.js";
import { followGestures } from "./gestures.js";
import { TOUR_PICTURES } from "./tour_pictures.js";
import { TASKS } from "./tour_tasks.js";

/** @import { Host, Mount } from "../../../drawing/web/host.js" */
/** @import { Texts } from "../../../drawing/web/link.js" */
/** @import { Slider, SliderRecord } from "../../../drawing/web/slider.js" */
/** @import { Frame, PackedFrame } from "../../stage/web/address/library.js" */
/** @import { State } from "../../stage/web/recording/facts.js" */
/** @import { Clouds, Extras } from "./board.js" */

/**
 * @typedef {object} TourStep  As tour.toml describes it.
 * @property {string} name
 * @property {string=} chapter  that begins here
 * @property {string} text
 * @property {string=} picture
 * @property {number=} angle
 * @property {number} run  an index into the record's frames
 * @property {boolean=} slider
 * @property {import("../../stage/web/scene/scene.js").Patch} state
 * @property {string=} task
 * @property {Record<string, string>} choices
 * @property {Record<string, string>} replies
 *
 * @typedef {object} TourRecord  From tour.py.
 * @property {string} title
 * @property {TourStep[]} steps
 * @property {PackedFrame[]} frames
 * @property {{frames: PackedFrame[], sliders: SliderRecord[]}} samples  the sampled run, at each other n
 * @property {Clouds} clouds
 * @property {Texts=} opening  the problem with which Home opens, in the app
 */

const STEP_MOTION = 1000; // milliseconds: slower than the stage's own, for a newcomer
const SLIDER_MOTION = 300;
const DEGREE_LASTS = 50; // milliseconds
const JUDGED_AFTER = 400; // milliseconds of rest
const TAG = /<(\w+)>(.*?)<\/\1>/;

/** @param {string} text  with tags, as in tour.toml */
function marked(text) {
  const pieces = text.split(TAG);
  return pieces.flatMap((piece, place) => {
    if (place % 3 === 1) return [];
    const tag = place % 3 ? pieces[place - 1] : "";
    const made = element(
      tag ? "b" : "span",
      tag && tag !== "b" ? { style: `color: var(--${tag})` } : {},
    );
    say(made, piece);
    return [made];
  });
}

/** @type {(label: string, onclick: () => void, className?: string) => HTMLButtonElement} */
const tourButton = (label, onclick, className = "") =>
  element("button", { type: "button", onclick, className }, label);

class Tour {
  place = 0;
  /** @type {string | null} the reply that is showing */
  outcome = null;
  solved = false;
  /** @type {Frame[]} */
  frames = [];
  /** @type {Frame[]} */
  samples = [];
  judging = 0;
  rotating = 0;

  /**
   * @param {HTMLElement} root  holding the stage's markup
   * @param {TourRecord} record
   * @param {Host} host
   */
  constructor(root, record, host) {
    this.root = root;
    this.record = record;
    this.host = host;
    /** @type {Extras} */
    this.extras = {
      angle: 0,
      picked: null,
      clouds: record.clouds,
      pick: (pair) => {
        this.extras.picked = pair;
        this.solved = false;
        this.judge();
      },
      turn: (angle) => {
        cancelAnimationFrame(this.rotating);
        this.setAngle(angle, false);
      },
    };
    root.dataset.embed = "tour";
    this.stage = new Stage(root, host, {
      draw: (scene, facts) => this.draw(scene, facts),
      rest: () => this.judge(),
      company: (state) => this.company(state),
    });
    this.stage.controls.dials.offer(record.samples.sliders, {
      move: (slider) => this.resample(slider),
      release: () => {},
    });
    this.count = element("span");
    this.words = element("p", { className: "tour-words", ariaLive: "polite", ariaAtomic: "true" });
    this.answers = element("div", { className: "tour-answers" });
    this.back = tourButton("←", () => this.move(-1));
    this.back.ariaLabel = "Back";
    this.next = tourButton("Next →", () => this.move(1) || this.leave("home"), "primary");
    this.chapters = record.steps.flatMap(({ chapter }, first) =>
      chapter ? [{ first, button: tourButton(chapter, () => this.go(first)) }] : [],
    );
    const buttons = this.chapters.map(({ button }) => button);
    const heading = element(
      "div",
      { className: "tour-heading" },
      element("h1", {}, record.title),
      this.count,
    );
    heading.append(part(root, "present"));
    root.prepend(heading, element("div", { className: "tour-guide" }, this.words, this.answers));
    part(root, "tools").replaceChildren(
      element("div", { hidden: true }, ...part(root, "tools").children),
      part(root, "sizes"),
    );
    const chapters = element(
      "div",
      { className: "tour-chapters", role: "group", ariaLabel: "Chapters" },
      ...buttons,
    );
    root.append(element("div", { className: "tour-steps" }, this.back, chapters, this.next));
    followGestures(root, (direction) => this.move(direction), host);
    host.signal.addEventListener("abort", () => this.close());
  }

  get step() {
    return this.record.steps[this.place];
  }

  get task() {
    return this.step.task ? TASKS[this.step.task] : null;
  }

  async open() {
    const { frames, samples } = this.record;
    const unpacked = (/** @type {PackedFrame[]} */ all) =>
      Promise.all(all.map((frame) => unpackedFrame(frame)));
    this.frames = await unpacked(frames);
    this.host.onAddress(() => this.follow());
    this.follow();
    this.samples = await unpacked(samples.frames);
  }

  /** A name that no step has opens the first. */
  follow() {
    const name = this.host.address.link.text("tour");
    const named = this.record.steps.findIndex((step) => step.name === name);
    const place = name ? Math.max(named, 0) : this.host.server ? this.place : 0;
    if (!this.host.signal.aborted && (place !== this.place || !this.stage.run)) this.show(place);
  }

  close() {
    clearTimeout(this.judging);
    cancelAnimationFrame(this.rotating);
  }

  /** Home is told that the tour has ended, and repeats its suggestion. @param {"home" | "lesson"} to */
  leave(to) {
    const { address, server } = this.host;
    if (!server)
      location.assign(to === "home" ? `index.html#tour=${this.step.name}` : "lesson-1.html");
    else if (to === "home") address.change({ ...this.record.opening, own: null }, { page: "home" });
    else address.change({ lesson: 1, tour: null });
  }

  /** @param {number} direction */
  move(direction) {
    const exists = Boolean(this.record.steps[this.place + direction]);
    if (exists) this.go(this.place + direction);
    return exists;
  }

  /** @param {number} place */
  go(place) {
    this.host.address.change({ tour: this.record.steps[place].name }, { step: true });
  }

  /** @param {number} place */
  show(place) {
    const { stage, root } = this;
    const pictureBefore = this.step.picture;
    this.place = place;
    this.outcome = null;
    this.solved = false;
    const { state, run, slider = false, name, picture, angle } = this.step;
    this.extras.picked = null;
    // A step that turns back to 0 goes on from the last angle. Every other begins at 0.
    if (angle !== 0) this.extras.angle = 0;
    root.dataset.tour = name;
    root.classList.toggle("with-slider", slider);
    this.tell();

    const frame = this.frames[run];
    if (stage.run === frame.run) stage.change({ ...OPENING_STATE, ...state }, STEP_MOTION);
    else stage.load(frame.run, state, { fixed: true }, frame.trials);
    if (slider) stage.controls.dials.stand(this.host.address.link.read(frame.link));
    cancelAnimationFrame(this.rotating);
    part(root, "readout").ariaBusy = "false";
    // A new picture comes to rest first, so that it is seen before it turns.
    if (angle !== undefined) this.rotateTo(angle, picture === pictureBefore ? 0 : STEP_MOTION);
  }

  /** The same pair in another sample. @param {Slider} slider */
  resample({ stop }) {
    const { stage } = this;
    const own = this.frames[this.step.run];
    const frame = this.samples.find(({ setting }) => setting?.n === stop.value) ?? own;
    const moment = momentAt(own.run, this.step.state.step ?? 0, false);
    const state = {
      ...stage.state,
      step: stepAt(frame.run, moment, 0),
      try_c: null,
      try_eps: null,
    };
    stage.load(frame.run, state, { fixed: true }, frame.trials, SLIDER_MOTION);
  }

  /** Under the slider, the axes stay those of the step's own run. @param {State} state */
  company(state) {
    const { run } = this.frames[this.step.run];
    const step = this.step.state.step ?? 0;
    return run === this.stage.run ? {} : { anchor: new Facts(run, { ...state, step }) };
  }

  /** The words and the buttons. */
  tell() {
    const { step, place, outcome, answers } = this;
    const { length } = this.record.steps;
    const last = place === length - 1;
    this.count.textContent = `${place + 1} of ${length}`;
    this.words.replaceChildren(...marked(outcome ? step.replies[outcome] : step.text));
    const choices = Object.entries(step.choices).map(([name, label]) =>
      tourButton(label, () => this.solve(name)),
    );
    const offered = choices.length ? choices : [tourButton("Show me", () => this.solve("done"))];
    const focused = answers.contains(document.activeElement);
    answers.replaceChildren(...(this.task && !this.solved ? offered : []));
    if (last) answers.append(tourButton("Go on to lesson 1", () => this.leave("lesson")));
    if (focused) this.next.focus();
    this.back.ariaDisabled = `${place === 0}`;
    this.next.textContent = last ? "Open Home →" : "Next →";
    // While a task is open, the eye should go to the picture first.
    this.next.classList.toggle("primary", !this.task || this.solved);
    for (const [index, { first, button }] of this.chapters.entries()) {
      const size = (this.chapters[index + 1]?.first ?? length) - first;
      const share = (place + 1 - first) / size;
      button.style.setProperty("--done", `${100 * Math.min(Math.max(share, 0), 1)}%`);
      button.ariaCurrent = share > 0 && share <= 1 ? "step" : null;
    }
  }

  /** @type {typeof drawView} */
  draw(scene, facts) {
    const { picture } = this.step;
    if (picture) TOUR_PICTURES[picture](scene, facts, this.extras);
    else drawView(scene, facts);
    if (!this.task || this.solved) return;
    this.task.mark?.(scene, facts);
    clearTimeout(this.judging);
    this.judging = setTimeout(() => this.judge(), JUDGED_AFTER);
  }

  judge() {
    if (this.solved || this.stage.regions.dragging) return;
    const outcome = this.task?.outcome?.(this.stage.facts, this.extras) ?? null;
    if (outcome === "done") this.solve(outcome);
    else if (outcome !== this.outcome) {
      this.outcome = outcome;
      this.tell();
    }
  }

  /** @param {string} outcome */
  solve(outcome) {
    if (!this.task) return;
    this.outcome = outcome;
    this.solved = true;
    this.tell();
    this.stage.change(this.task.solve(this.stage.facts, this.extras), STEP_MOTION);
  }

  /**
   * Degree by degree, so that A's numbers are seen to run while Σ's stand still.
   * @param {number} target @param {number} delay  in milliseconds
   */
  rotateTo(target, delay) {
    const from = this.extras.angle;
    const begins = performance.now() + delay;
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const turn = () => {
      const elapsed = still ? Infinity : Math.max(performance.now() - begins, 0);
      const turned = Math.min(Math.floor(elapsed / DEGREE_LASTS), Math.abs(target - from));
      const angle = from + Math.sign(target - from) * turned;
      if (angle !== this.extras.angle) this.setAngle(angle, angle !== target);
      if (angle !== target) this.rotating = requestAnimationFrame(turn);
    };
    turn();
  }

  /** @param {number} angle @param {boolean} passing  a screen reader need not hear of it */
  setAngle(angle, passing) {
    this.extras.angle = angle;
    this.stage.compose();
    part(this.root, "readout").ariaBusy = `${passing}`;
  }
}

/** @type {Mount<TourRecord>} */
export function mount(parent, record, host) {
  const root = /** @type {HTMLElement} */ (parent.querySelector(".sgica-stage"));
  const tour = new Tour(root, record, host);
  host.fillWindow(root);
  tour.open();
}
