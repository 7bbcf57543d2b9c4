// A stage without its controls, for scenes in which a feature draws pictures of its own.
//
//   const proof = (root, data, host) => new DrawnStage(root, data, host, { pictures });
//
// A scene's link gives the run and the cursor. Without a `picture`, the link's view shows.

import { momentAt, optionsIn, stepAt } from "../../stage/web/address/cursor.js";
import { unpackedFrame } from "../../stage/web/address/library.js";
import { part } from "../../stage/web/controls/words.js";
import { Facts, OPENING_STATE, openingStep, VIEWS } from "../../stage/web/recording/facts.js";
import { Stage } from "../../stage/web/stage.js";
import { drawView } from "../../stage/web/views/views.js";

/** @import { Slider, SliderRecord } from "../../../drawing/web/slider.js" */
/** @import { Frame, PackedFrame } from "../../stage/web/address/library.js" */
/** @import { State } from "../../stage/web/recording/facts.js" */
/** @import { Patch, Scene } from "../../stage/web/scene/scene.js" */
/** @import { PlayerScene } from "./player.js" */
/** @import { SceneHost } from "./scene_host.js" */

/**
 * @typedef {object} DrawnData  From `drawn_exhibit` in record.py.
 * @property {PackedFrame[]} frames  a scene whose link names none of them gets the first
 * @property {{frames: PackedFrame[], sliders: SliderRecord[]}=} along  for a scene with `slider`
 */

/**
 * @template Extras
 * @typedef {object} Task  What the student is asked to do in a picture, and how it is judged.
 * @property {((facts: Facts, extras: Extras) => string | null)=} outcome  the name of a reply, of
 *   which "done" solves the task. Without it, the scene's choices decide
 * @property {(facts: Facts, extras: Extras) => Patch} solve  moves the picture to the answer
 * @property {((scene: Scene, facts: Facts) => void)=} mark  shows where to act, until that is done
 */

/**
 * @template Extras
 * @typedef {object} Drawings  A feature's own.
 * @property {Record<string, (scene: Scene, facts: Facts, extras: Extras) => void>} pictures
 * @property {Record<string, Task<Extras>>=} tasks
 * @property {Extras} extras  whatever the pictures need beside the run. After a change, call `redraw`
 * @property {((scene: PlayerScene) => void)=} enter  is called before a scene is first drawn
 */

export const SCENE_MOTION = 1000; // milliseconds: slower than the stage's own, for a newcomer
const SLIDER_MOTION = 300;
const JUDGED_AFTER = 400; // milliseconds of rest

/** @template Extras */
export class DrawnStage {
  /** @type {Frame[]} */
  frames = [];
  /** @type {Frame[]} */
  along = [];
  solved = false;
  judging = 0;

  /** @param {HTMLElement} parent @param {DrawnData} data @param {SceneHost} host @param {Drawings<Extras>} drawings */
  constructor(parent, data, host, drawings) {
    const root = /** @type {HTMLElement} */ (parent.querySelector(".sgica-stage"));
    this.root = root;
    this.host = host;
    this.drawings = drawings;
    root.dataset.embed = "drawn";
    this.stage = new Stage(root, host, {
      draw: (scene, facts) => this.draw(scene, facts),
      rest: () => this.judge(),
      company: (state) => this.company(state),
    });
    this.stage.controls.dials.offer(data.along?.sliders ?? [], {
      move: (slider) => this.slide(slider),
      release: () => {},
    });
    part(root, "readout").after(part(root, "sizes"));
    host.onAnswer((outcome) => this.solve(outcome));
    host.signal.addEventListener("abort", () => clearTimeout(this.judging));
    this.open(data);
  }

  /** @param {DrawnData} data */
  async open({ frames, along }) {
    const unpacked = (/** @type {PackedFrame[]} */ all) =>
      Promise.all(all.map((frame) => unpackedFrame(frame)));
    this.frames = await unpacked(frames);
    if (this.host.signal.aborted) return;
    this.host.onScene(() => this.show());
    this.show();
    if (!this.host.still) this.along = await unpacked(along?.frames ?? []);
  }

  get frame() {
    const { link } = this.host.address;
    const named = this.frames.find((frame) => link.read(frame.link).runKey === link.runKey);
    return named ?? this.frames[0];
  }

  /** Where the scene's link puts the cursor. */
  get opening() {
    const { page, link } = this.host.address;
    const view = VIEWS.find((each) => each === page) ?? "covariance";
    const step = link.number("step") ?? openingStep(this.frame.run, view);
    return { ...OPENING_STATE, ...optionsIn(link), view, step };
  }

  get task() {
    return this.drawings.tasks?.[this.host.scene().task ?? ""];
  }

  show() {
    const { stage, frame, opening, host } = this;
    const scene = host.scene();
    this.solved = false;
    this.root.classList.toggle("with-slider", Boolean(scene.slider));
    part(this.root, "readout").ariaBusy = "false";
    this.drawings.enter?.(scene);
    if (stage.run === frame.run) stage.change(opening, SCENE_MOTION);
    else stage.load(frame.run, opening, { fixed: true }, frame.trials);
    if (scene.slider) stage.controls.dials.stand(host.address.link);
  }

  /** @param {boolean} passing  a screen reader need not hear of it */
  redraw(passing = false) {
    this.stage.compose();
    part(this.root, "readout").ariaBusy = `${passing}`;
  }

  /** The same moment of the run at the slider's stop. @param {Slider} slider */
  slide({ record, stop }) {
    const { stage, frame: own, host } = this;
    const isAtStop = (/** @type {Frame} */ frame) =>
      host.address.link.read(frame.link).text(record.name) === stop.value;
    const frame = this.along.find(isAtStop) ?? own;
    const step = stepAt(frame.run, momentAt(own.run, this.opening.step, false), 0);
    const state = { ...stage.state, step, try_c: null, try_eps: null };
    stage.load(frame.run, state, { fixed: true }, frame.trials, SLIDER_MOTION);
  }

  /** Under the slider, the axes stay those of the scene's own run. @param {State} state */
  company(state) {
    const { run } = this.frame;
    if (run === this.stage.run) return {};
    return { anchor: new Facts(run, { ...state, step: this.opening.step }) };
  }

  /** @type {typeof drawView} */
  draw(scene, facts) {
    const { pictures, extras } = this.drawings;
    const { picture } = this.host.scene();
    if (picture) pictures[picture](scene, facts, extras);
    else drawView(scene, facts);
    if (!this.task || this.solved) return;
    this.task.mark?.(scene, facts);
    clearTimeout(this.judging);
    this.judging = setTimeout(() => this.judge(), JUDGED_AFTER);
  }

  judge() {
    if (!this.task || this.solved || this.stage.regions.dragging) return;
    const outcome = this.task.outcome?.(this.stage.facts, this.drawings.extras) ?? null;
    if (outcome === "done") this.solve(outcome);
    else this.host.reply(outcome, false);
  }

  /** @param {string} outcome */
  solve(outcome) {
    if (!this.task || !this.stage.run) return;
    this.solved = true;
    this.host.reply(outcome, true);
    this.stage.change(this.task.solve(this.stage.facts, this.drawings.extras), SCENE_MOTION);
  }
}
