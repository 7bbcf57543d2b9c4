// The tour's pictures on a stage, and the angle and the pair that they keep beside its state.

import { DrawnStage, SCENE_MOTION } from "../../player/web/drawn_stage.js";
import { TOUR_PICTURES } from "./tour_pictures.js";
import { TASKS } from "./tour_tasks.js";

/** @import { DrawnData } from "../../player/web/drawn_stage.js" */
/** @import { PlayerScene } from "../../player/web/player.js" */
/** @import { SceneHost } from "../../player/web/scene_host.js" */
/** @import { Clouds, Extras } from "./board.js" */

const DEGREE_LASTS = 50; // milliseconds

class TourStage {
  picture = "";
  rotating = 0;

  /** @param {HTMLElement} root @param {DrawnData & {clouds: Clouds}} data @param {SceneHost} host */
  constructor(root, data, host) {
    this.host = host;
    /** @type {Extras} */
    this.extras = {
      angle: 0,
      picked: null,
      clouds: data.clouds,
      pick: (pair) => {
        this.extras.picked = pair;
        this.drawn.solved = false;
        this.drawn.judge();
      },
      turn: (angle) => {
        cancelAnimationFrame(this.rotating);
        this.extras.angle = angle;
        this.drawn.redraw();
      },
    };
    /** @type {DrawnStage<Extras>} */
    this.drawn = new DrawnStage(root, data, host, {
      pictures: TOUR_PICTURES,
      tasks: TASKS,
      extras: this.extras,
      enter: (scene) => this.enter(scene),
    });
    host.signal.addEventListener("abort", () => cancelAnimationFrame(this.rotating));
  }

  /** @param {PlayerScene & {angle?: number}} scene */
  enter({ picture = "", angle }) {
    const { extras } = this;
    const still = this.host.still || matchMedia("(prefers-reduced-motion: reduce)").matches;
    cancelAnimationFrame(this.rotating);
    extras.picked = null;
    // A scene that turns back to 0 goes on from the last angle. Every other begins at 0.
    if (still || angle !== 0) extras.angle = still ? (angle ?? 0) : 0;
    // A new picture comes to rest first, so that it is seen before it turns.
    if (angle !== undefined) this.rotateTo(angle, picture === this.picture ? 0 : SCENE_MOTION);
    this.picture = picture;
  }

  /**
   * Degree by degree, so that A's numbers are seen to run while Σ's stand still.
   * @param {number} target @param {number} delay  in milliseconds
   */
  rotateTo(target, delay) {
    const { extras } = this;
    const from = extras.angle;
    const begins = performance.now() + delay;
    const turn = () => {
      const elapsed = Math.max(performance.now() - begins, 0);
      const turned = Math.min(Math.floor(elapsed / DEGREE_LASTS), Math.abs(target - from));
      const angle = from + Math.sign(target - from) * turned;
      if (angle !== extras.angle) {
        extras.angle = angle;
        this.drawn.redraw(angle !== target);
      }
      if (angle !== target) this.rotating = requestAnimationFrame(turn);
    };
    this.rotating = requestAnimationFrame(turn);
  }
}

/** @type {import("../../player/web/scene_host.js").Widgets[string]} */
export const mountTour = (root, data, host) => new TourStage(root, data, host);
