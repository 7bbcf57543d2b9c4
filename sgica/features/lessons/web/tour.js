// The pictures of the tour and of lesson 1 on a stage, and the angle and the pair that they keep beside its state.

import { DrawnStage, SCENE_MOTION } from "../../player/web/drawn_stage.js";
import { TOUR_PICTURES } from "./tour_pictures.js";
import { TASKS } from "./tour_tasks.js";

/** @import { SliderRecord } from "../../../drawing/web/slider.js" */
/** @import { DrawnData } from "../../player/web/drawn_stage.js" */
/** @import { PlayerScene } from "../../player/web/player.js" */
/** @import { SceneHost } from "../../player/web/scene_host.js" */
/** @import { Extras } from "./board.js" */

/** @typedef {DrawnData & Pick<Extras, "clouds" | "rotation"> & {turner?: SliderRecord}} TourData */

const DEGREE_LASTS = 50; // milliseconds
const LONGEST_TURN = 1750;
const TURNING = ["rotated", "clouds", "product"];

class TourStage {
  picture = "";
  rotating = 0;

  /** @param {HTMLElement} root @param {TourData} data @param {SceneHost} host */
  constructor(root, data, host) {
    this.host = host;
    this.turner = data.turner;
    /** @type {Extras} */
    this.extras = {
      angle: 0,
      picked: null,
      clouds: data.clouds,
      rotation: data.rotation,
      pick: (pair) => {
        this.extras.picked = pair;
        this.drawn.solved = false;
        this.drawn.judge();
      },
      turn: (angle) => {
        cancelAnimationFrame(this.rotating);
        this.setAngle(angle, false);
        // Lesson 1 keeps the angle as `turn`, and Home calls it `angle`.
        host.address.change({ turn: angle, angle }, { step: true });
      },
    };
    /** @type {DrawnStage<Extras>} */
    this.drawn = new DrawnStage(root, data, host, {
      pictures: TOUR_PICTURES,
      tasks: TASKS,
      extras: this.extras,
      enter: (scene) => this.enter(scene),
    });
    if (data.turner)
      this.drawn.stage.controls.dials.offer([data.turner], {
        move: ({ stop }) => this.extras.turn(Number(stop.value)),
        release: () => {},
      });
    host.signal.addEventListener("abort", () => cancelAnimationFrame(this.rotating));
  }

  /** @param {PlayerScene} scene */
  enter({ picture = "" }) {
    const { extras, host } = this;
    const { link } = host.address;
    const angle = link.number("turn") ?? link.number("angle") ?? 0;
    const still = host.still || matchMedia("(prefers-reduced-motion: reduce)").matches;
    cancelAnimationFrame(this.rotating);
    extras.picked = null;
    // A new picture begins at 0, unless it is to be seen turning back there.
    const goesOn = picture === this.picture || (angle === 0 && TURNING.includes(picture));
    if (still || link.text("turn")) extras.angle = angle;
    else if (!goesOn) extras.angle = 0;
    this.standSlider();
    // A new picture comes to rest first, so that it is seen before it turns.
    if (angle !== extras.angle) this.rotateTo(angle, picture === this.picture ? 0 : SCENE_MOTION);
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
    const pace = Math.min(DEGREE_LASTS, LONGEST_TURN / Math.abs(target - from));
    const turn = () => {
      const elapsed = Math.max(performance.now() - begins, 0);
      const turned = Math.min(Math.floor(elapsed / pace), Math.abs(target - from));
      const angle = from + Math.sign(target - from) * turned;
      if (angle !== extras.angle) this.setAngle(angle, angle !== target);
      if (angle !== target) this.rotating = requestAnimationFrame(turn);
    };
    this.rotating = requestAnimationFrame(turn);
  }

  /** @param {number} angle @param {boolean} passing  a screen reader need not hear of it */
  setAngle(angle, passing) {
    this.extras.angle = angle;
    this.standSlider();
    this.drawn.redraw(passing);
  }

  standSlider() {
    const { turner, drawn, extras } = this;
    if (!turner) return;
    drawn.root.classList.add("with-slider");
    drawn.stage.controls.dials.sizes.get(turner.name)?.stand(turner, `${extras.angle}`);
  }
}

/** @type {import("../../player/web/scene_host.js").Widgets[string]} */
export const mountTour = (root, data, host) => new TourStage(root, data, host);
