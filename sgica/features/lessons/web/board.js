// Where the tour's own pictures stand. They are made of the stage's parts, and add one thing at a time.

import { evenAxis, upTo } from "../../../drawing/web/axis.js";
import { drawCovariance, Grid, sourceTone } from "../../stage/web/scene/matrices.js";

/** @import { Facts } from "../../stage/web/recording/facts.js" */
/** @import { Box } from "../../stage/web/scene/geometry.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */

/**
 * @typedef {object} Clouds  Samples of two sources, as points.
 * @property {number[][]} square  of uniform sources
 * @property {number[][]} round  of Gaussian ones
 * @property {number} reach  half the square's side
 *
 * @typedef {object} Extras  What the tour keeps beside the stage's state.
 * @property {number} angle  by which A or a cloud is rotated, in degrees
 * @property {(angle: number) => void} turn
 * @property {Clouds} clouds
 * @property {{noise: number[], readouts: string[]}=} rotation  lesson 1's D, and its line at each angle
 * @property {number[] | null} picked  the student's pair
 * @property {(pair: number[]) => void} pick
 *
 * @typedef {(scene: Scene, facts: Facts, extras: Extras) => void} TourPicture
 */

export const TALLEST_CELL = 1.5; // times its width, where a narrow screen has height to spare

/** @type {(scene: Scene, facts: Facts, box: Box) => Grid} */
export function sigmaIn(scene, facts, { x, y, w, h }) {
  const { rows, rank } = facts;
  return new Grid(scene, facts, evenAxis(rows, y, h, rank), evenAxis(rows, x, w, rank));
}

/** A beside Σ, and perhaps the plane: to their right, or below them on a tall screen. */
export class Board {
  /** @param {Scene} scene @param {Facts} facts */
  constructor(scene, facts, withPlane = false) {
    const { width, height, em, wide } = scene;
    const top = 1.9 * em;
    const foot = 1.5 * em;
    const gutter = 1.6 * em;
    const tall = height - top - foot;
    const count = facts.run.recording.sources.length;
    const share = (1.35 * count) / facts.run.r; // the width of A, if that of Σ is 1
    const gap = width > 40 * em ? (withPlane ? 3 : 7) * em : gutter;
    const beside = withPlane && wide;
    const below = withPlane && !wide;
    const margins = gutter + gap + (beside ? 3 * em : 0);
    const side = Math.min(
      below ? 0.52 * (tall - top - foot) : tall,
      (width - margins - 4) / (1 + share + +beside),
    );
    const x = gutter + (width - margins - (1 + share + +beside) * side) / 2;
    const high = withPlane ? side : Math.min(tall, TALLEST_CELL * side);
    const y = below ? top : top + (tall - high) / 2;
    const h = Math.min(tall - side - top - foot, width - 4);

    this.scene = scene;
    this.facts = facts;
    this.sigma = sigmaIn(scene, facts, { x: x + share * side + gap, y, w: side, h: high });
    this.mixing = this.sigma.beside(upTo(count), x, share * side);
    /** @type {Box} */
    this.plane = below
      ? { x: (width - h) / 2, y: y + side + top + foot, w: h, h }
      : { x: this.sigma.box.x + side + 3 * em, y, w: side, h: side };
    this.pair = [facts.attempt.i1, facts.attempt.i2];
  }

  drawMixing(rows = rowsOfMixing(this.facts), title = "A", key = "mixing") {
    const { mixing, facts } = this;
    mixing.fill("mixing", { key, at: (i, j) => rows[i][j] }, facts.run.recording.scales.mixing);
    mixing.title(title).nameRows(new Map(), "mixing");
    return mixing;
  }

  drawSources() {
    const tones = Array.from(this.mixing.columns.indices, (j) => [j, sourceTone(j)]);
    return this.drawMixing().nameColumns(new Map(/** @type {[number, string][]} */ (tones)));
  }

  hideMixing() {
    const { scene, mixing } = this;
    const { x, y, w, h } = mixing.box;
    scene.box(mixing.box, { key: "mixing frame", tone: "K", fill: 0.15, width: 1, alpha: 0.8 });
    scene.text("?", [x + w / 2, y + h / 2], { size: 3, bold: true, tone: "K" });
    mixing.title("A");
  }

  /** @param {string} title @param {Map<number, string>=} marked */
  drawSigma(title, marked) {
    return drawCovariance(this.sigma, this.facts.matrix, title).nameRows(marked).nameColumns();
  }

  /** @param {string} sign  between A and Σ, where there is room */
  join(sign) {
    const { x, y, w, h } = this.mixing.box;
    const { em } = this.scene;
    const gap = this.sigma.box.x - x - w;
    if (gap > 4 * em) this.scene.text(sign, [x + w + gap / 2 - 0.5 * em, y + h / 2], { size: 2 });
  }

  /** The entry that is pointed at, with a ring round it. @param {number[]} otherwise */
  entryInHand(otherwise = this.pair) {
    const { pointer } = this.facts.state;
    const [i, k] = pointer?.zone === "matrix" ? [pointer.i, pointer.k] : otherwise;
    this.sigma.ring(i, k);
    this.sigma.listen("matrix", "The covariance matrix", [i, k], { covariance: true });
    return [i, k];
  }

  outlineBlocks() {
    for (const [j, { rows }] of this.facts.run.recording.sources.entries())
      this.sigma.outlineBlock(rows, { key: `outline ${j}`, tone: sourceTone(j), width: 3 });
  }
}

/** @param {Facts} facts @returns {number[][]} */
export const rowsOfMixing = ({ run }) =>
  run.weights.map((weights) => run.recording.sources.map((_, j) => weights.get(j) ?? 0));
