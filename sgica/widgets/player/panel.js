// What the panels share: a sharp canvas, its pens, and the frame that they draw.

import { cellImage } from "../matrix/cells.js";

/** @import { Attempt, Recording } from "./recording.js" */
/** @import { Replay } from "./replay.js" */

/**
 * @typedef {object} Frame
 * @property {number} step
 * @property {Replay} replay
 * @property {Attempt | undefined} attempt
 * @property {Float64Array[]} rows  rows i₁ and i₂ as the attempt saw them
 * @property {(part: string) => number} shown  0 before a part of the attempt is known, rising to 1
 * @property {number} progress  of this step's animation, from 0 to 1
 * @property {number | null} hovered
 * @property {string} ink
 * @property {number} em  the size of the type, in pixels
 */

/** @typedef {{x: number, y: number, w: number, h: number, columns: number}} Box */

/** @type {(value: number, digits?: number) => string} */
export function short(value, digits = 3) {
  return String(Number(value.toPrecision(digits))).replaceAll("-", "−");
}

export class Panel {
  /** @type {Record<string, {version: unknown, image: HTMLCanvasElement}>} */
  images = {};

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Recording} recording
   */
  constructor(canvas, recording) {
    this.canvas = canvas;
    this.recording = recording;
    this.colours = recording.colours;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.width = 0;
    this.height = 0;
  }

  measure() {
    this.images = {};
    this.width = this.canvas.clientWidth;
    this.height = this.canvas.clientHeight;
    this.canvas.width = Math.round(this.width * devicePixelRatio);
    this.canvas.height = Math.round(this.height * devicePixelRatio);
    this.family = getComputedStyle(this.canvas).fontFamily;
  }

  /** @param {Frame} frame */
  render(frame) {
    if (this.width < 40 || this.height < 20) return;
    const { pen } = this;
    pen.resetTransform();
    pen.clearRect(0, 0, this.canvas.width, this.canvas.height);
    pen.save();
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.imageSmoothingEnabled = false;
    pen.textBaseline = "middle";
    pen.font = `${0.85 * frame.em}px ${this.family}`;
    this.draw(frame);
    pen.restore();
  }

  /** @param {Frame} _frame */
  draw(_frame) {}

  /** The index that the pointer is on. @type {(x: number, y: number) => number | null} */
  indexAt(_x, _y) {
    return null;
  }

  /** Paint a matrix. Its codes are worked out again only for a new `version`. */
  /** @type {(name: string, version: unknown, codes: () => ArrayLike<number>, box: Box) => void} */
  cells(name, version, codes, { x, y, w, h, columns }) {
    if (this.images[name]?.version !== version) {
      const image = cellImage(codes(), columns, this.recording.scales.mixing.colours, w, h);
      this.images[name] = { version, image };
    }
    this.pen.drawImage(this.images[name].image, x, y, w, h);
  }

  /** @type {(colour: string, width: number, points: number[], dash?: number[]) => void} */
  stroke(colour, width, points, dash = []) {
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: width });
    this.pen.setLineDash(dash);
    this.trace(points);
    this.pen.stroke();
    this.pen.setLineDash([]);
  }

  /** @type {(colour: string, alpha: number, points: number[]) => void} */
  fill(colour, alpha, points) {
    Object.assign(this.pen, { fillStyle: colour, globalAlpha: alpha });
    this.trace(points);
    this.pen.fill();
    this.pen.globalAlpha = 1;
  }

  /** @type {(colour: string, alpha: number, x: number, y: number, w: number, h: number) => void} */
  box(colour, alpha, x, y, w, h) {
    Object.assign(this.pen, { fillStyle: colour, globalAlpha: alpha });
    this.pen.fillRect(x, y, w, h);
    this.pen.globalAlpha = 1;
  }

  /** @type {(colour: string, width: number, x: number, y: number, w: number, h: number) => void} */
  outline(colour, width, x, y, w, h) {
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: width });
    this.pen.strokeRect(x, y, w, h);
  }

  /** @type {(shape: "dot" | "ring" | "diamond", colour: string, x: number, y: number, radius: number) => void} */
  mark(shape, colour, x, y, radius) {
    const { pen } = this;
    const tip = 1.35 * radius;
    Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: radius > 4 ? 2 : 1 });
    pen.beginPath();
    if (shape === "diamond") this.trace([x - tip, y, x, y - tip, x + tip, y, x, y + tip]);
    else pen.arc(x, y, radius, 0, 2 * Math.PI);
    if (shape === "ring") pen.stroke();
    else pen.fill();
  }

  /** @type {(text: string, colour: string, x: number, y: number, align?: CanvasTextAlign) => void} */
  write(text, colour, x, y, align = "center") {
    Object.assign(this.pen, { fillStyle: colour, textAlign: align });
    this.pen.fillText(text, x, y);
  }

  /** @param {number[]} points x, y, x, y, … */
  trace(points) {
    this.pen.beginPath();
    for (let t = 0; t < points.length; t += 2) this.pen.lineTo(points[t], points[t + 1]);
  }
}
