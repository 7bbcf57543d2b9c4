// A, a rotation Q, their product and its covariance, all worked out again as the hand moves.

import { evenAxis, upTo } from "../../../drawing/web/axis.js";
import { cellCodes, covarianceOf } from "../../../drawing/web/cells.js";
import { colourBar } from "../../../drawing/web/colour_bar.js";
import { element } from "../../../drawing/web/dom.js";
import { paintCells } from "../../../drawing/web/painter.js";
import { timesRotation } from "./turning.js";

/** @import { Mount } from "../../../drawing/web/host.js" */
/** @import { Scale } from "../../../drawing/web/cells.js" */

/**
 * @typedef {object} RotationRecord  As catalogue.py writes it.
 * @property {string} label
 * @property {number[][]} mixing
 * @property {number[]} noise  the diagonal of D
 * @property {number[]} angles  one for each setting of the dial
 * @property {string[]} captions  one for each whole degree
 * @property {Scale} weights
 * @property {Scale} products
 */

const QUARTER_TURN = 90;
const GLIDE = 700; // milliseconds to reach an angle that the page asks for
const KEYS_AT_REST = 300; // milliseconds without a key, after which a new gesture begins

/** One pixel a cell, which the style sheet enlarges. */
/** @type {(figure: HTMLElement, rows: number[][], scale: Scale) => void} */
function paintMatrix(figure, rows, scale) {
  const codes = cellCodes(rows.flat(), scale);
  const height = rows.length;
  const width = rows[0].length;
  const canvas = element("canvas", { width, height });
  const [down, across] = [height, width].map((count) => evenAxis(upTo(count), 0, count));
  paintCells(canvas.getContext("2d"), { codes, colours: scale.colours }, down, across);
  figure.querySelector("canvas")?.replaceWith(canvas);
}

export class RotationPicture {
  /** @param {HTMLElement} parent @param {RotationRecord} record @param {(degrees: number, continued: boolean) => void} onRest */
  constructor(parent, record, onRest) {
    const r = record.mixing.length;
    const s = record.mixing[0].length;
    this.record = record;
    this.onRest = onRest;
    this.identity = upTo(s).map((i) => upTo(s).map((j) => +(i === j)));
    /** @type {number | null} */
    this.degrees = null;
    this.gliding = 0;
    this.restedAt = -Infinity;

    this.slider = element("input", {
      type: "range",
      min: 0,
      max: QUARTER_TURN,
      autocomplete: "off",
    });
    this.readout = element("b", { ariaHidden: "true" });
    this.caption = element("p", { className: "caption" });
    this.figures = ["A", "Q", "AQ", "(AQ)(AQ)ᵀ + D"].map((name) =>
      element("div", {}, element("div", {}, name), element("canvas")),
    );
    const [A, Q, AQ, covariance] = this.figures;
    const description = "A times Q is AQ, beside the covariance of AQ";
    const row = element("div", { className: "matrices", role: "img", ariaLabel: description });
    const [times, equals, gap] = ["×", "=", ""].map((sign) => element("span", {}, sign));
    row.append(A, times, Q, equals, AQ, gap, covariance);
    row.style.gridTemplateColumns = `${s}fr 1em ${s}fr 1em ${s}fr 1em ${r}fr`;
    this.root = element(
      "div",
      { className: "sgica-rotation" },
      element(
        "label",
        {},
        element("span", {}, element("b", {}, "Then try it."), ` ${record.label}, by dragging:`),
        this.slider,
        this.readout,
      ),
      row,
      element("div", { className: "keys" }, colourBar(record.weights), colourBar(record.products)),
      this.caption,
    );
    parent.append(this.root);
    paintMatrix(A, record.mixing, record.weights);

    this.slider.oninput = () => this.hold(this.slider.valueAsNumber);
    this.slider.onchange = () => this.rest();
    this.followDrags(row);
  }

  /** Across the whole width of the matrices is a quarter turn. @param {HTMLElement} row */
  followDrags(row) {
    row.onpointerdown = (down) => {
      const start = this.degrees ?? 0;
      row.setPointerCapture(down.pointerId);
      row.onpointermove = (move) => {
        const moved = (QUARTER_TURN * (move.clientX - down.clientX)) / row.clientWidth;
        this.hold(Math.min(Math.max(Math.round(start + moved), 0), QUARTER_TURN));
      };
      row.onlostpointercapture = () => {
        row.onpointermove = null;
        if (this.degrees !== start) this.rest();
      };
    };
  }

  /** The visitor's hand overrules a glide. @param {number} degrees */
  hold(degrees) {
    this.stop();
    this.draw(degrees);
  }

  rest() {
    this.onRest(this.degrees ?? 0, performance.now() - this.restedAt < KEYS_AT_REST);
    this.restedAt = performance.now();
  }

  stop() {
    cancelAnimationFrame(this.gliding);
  }

  /** @param {number} target */
  goTo(target) {
    const from = this.degrees;
    const began = performance.now();
    this.stop();
    if (from === null || matchMedia("(prefers-reduced-motion: reduce)").matches) {
      this.draw(target);
      return;
    }
    const glide = () => {
      const share = Math.min((performance.now() - began) / GLIDE, 1);
      this.draw(Math.round(from + share * (target - from)));
      if (share < 1) this.gliding = requestAnimationFrame(glide);
    };
    glide();
  }

  /** @param {number} degrees */
  draw(degrees) {
    if (degrees === this.degrees) return;
    this.degrees = degrees;
    const { mixing, noise, weights, products, captions } = this.record;
    const [, Q, AQ, covariance] = this.figures;
    const rotated = timesRotation(mixing, degrees);
    paintMatrix(Q, timesRotation(this.identity, degrees), weights);
    paintMatrix(AQ, rotated, weights);
    paintMatrix(covariance, covarianceOf(rotated, noise), products);
    this.slider.value = degrees;
    this.slider.ariaValueText = captions[degrees];
    this.readout.textContent = `${degrees}°`;
    this.caption.textContent = captions[degrees];
    this.root.dataset.angle = degrees;
  }
}

/** @type {Mount<RotationRecord>} */
export function mount(root, record, { address, onAddress, signal }) {
  const picture = new RotationPicture(root, record, (turn, continued) =>
    address.change({ turn }, { step: continued }),
  );
  const follow = () => {
    const { link } = address;
    picture.goTo(link.number("turn") ?? record.angles[link.number("dial") ?? 0] ?? 0);
  };
  onAddress(follow);
  signal.addEventListener("abort", () => picture.stop());
  follow();
}
