// Unseen elements over the canvas. They take the pointer, the focus and the arrow keys.

import { element } from "../../../../drawing/web/dom.js";

/** @import { Box, Point } from "../scene/geometry.js" */
/** @import { Patch, Region } from "../scene/scene.js" */
/** @import { Stage } from "../stage.js" */
/** @typedef {HTMLElement & {region: Region, placed: string}} RegionElement */

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const DRAG = 5; // pixels: a shorter move is a click
const SECOND_TAP = 16; // pixels: a finger cannot find a small cell twice
const LEAP = 10; // cells, with Shift

/** @type {(target: HTMLElement, box: Box, growth: number) => void} */
function placeElement({ style }, box, growth) {
  const [x, y, w, h] = [box.x, box.y, box.w, box.h].map((length) => length / growth);
  Object.assign(style, { left: `${x}px`, top: `${y}px`, width: `${w}px`, height: `${h}px` });
}

export class Regions {
  /** @type {Map<string, RegionElement>} */
  elements = new Map();
  dragging = false;
  /** @type {{place: Point, request: object} | null} a first tap, which only reads a cell */
  firstTap = null;

  /** @param {HTMLElement} root @param {Stage} stage */
  constructor(root, stage) {
    this.root = root;
    this.stage = stage;
  }

  get awaitsSecondTap() {
    return Boolean(this.firstTap && this.stage.state.pointer);
  }

  /** A cell that a finger can hit must be hit again. For a smaller one, near is enough. */
  /** @type {(region: Region, place: Point) => boolean} */
  isSecondTap({ cell = 0, point }, [x, y]) {
    if (!this.firstTap || !this.awaitsSecondTap) return false;
    const [firstX, firstY] = this.firstTap.place;
    if (cell < SECOND_TAP) return Math.hypot(x - firstX, y - firstY) < SECOND_TAP;
    return JSON.stringify(point(x, y)) === JSON.stringify(point(firstX, firstY));
  }

  /** An element lasts as long as its region's name does, and so does its focus. @param {Region[]} regions */
  show(regions) {
    const focused = this.root.contains(document.activeElement);
    for (const [name, target] of this.elements) {
      if (regions.some((region) => region.name === name)) continue;
      target.remove();
      this.elements.delete(name);
    }
    for (const region of regions)
      this.update(this.elements.get(region.name) ?? this.add(region), region);
    if (focused && !this.root.contains(document.activeElement)) {
      (this.elements.get("matrix") ?? this.elements.get(regions[0]?.name))?.focus({
        preventScroll: true,
      });
    }
  }

  /** @param {any} target @param {Region} region */
  update(target, region) {
    const { box, label, covariance, points = new Map(), grab, choose } = region;
    target.region = region;
    const { growth } = this.stage;
    const placed = JSON.stringify([box, growth, label, covariance, [...points], Boolean(grab)]);
    if (placed === target.placed) return;
    target.placed = placed;
    placeElement(target, box, growth);
    // A region without a label repeats another, so the keys pass it by.
    Object.assign(target, label ? { tabIndex: 0, role: "application", ariaLabel: label } : {});
    target.className = grab ? "region grabs" : choose ? "region chooses" : "region";
    if (covariance) target.dataset.matrix = "covariance";
    else delete target.dataset.matrix;
    /** @type {Map<number, HTMLElement>} */
    const marks = new Map([...target.children].map((mark) => [Number(mark.dataset.point), mark]));
    for (const [k, mark] of marks) if (!points.has(k)) mark.remove();
    for (const [k, [x, y]] of points) {
      const mark = marks.get(k) ?? target.appendChild(element("i"));
      mark.dataset.point = k;
      placeElement(mark, { x: x - box.x - 3, y: y - box.y - 3, w: 6, h: 6 }, growth);
    }
  }

  /** @param {Region} region */
  add({ name }) {
    const target = this.root.appendChild(element("div"));
    target.dataset.region = name;
    this.elements.set(name, target);
    this.followPointer(target);
    this.followKeys(target);
    return target;
  }

  /** In the scene's pixels. @type {(event: PointerEvent) => Point} */
  placeOf({ clientX, clientY }) {
    const { left, top } = this.root.getBoundingClientRect();
    const { growth } = this.stage;
    return [growth * (clientX - left), growth * (clientY - top)];
  }

  /** A finger cannot hover, so its first tap only reads a cell, and its second asks for a run. */
  /** @param {Region} region @param {Point=} tapped  where, if it was by a finger */
  choose(region, tapped) {
    const { stage } = this;
    const outcome = region.choose?.(stage.state);
    const asked = outcome && "request" in outcome ? outcome.request : undefined;
    const request = this.firstTap?.request ?? asked;
    const isFirstTap = tapped && request && !this.firstTap;
    this.firstTap = isFirstTap ? { place: tapped, request } : null;
    if (isFirstTap) stage.compose();
    else if (request) stage.owner.request?.(request);
    else if (outcome) stage.choose(/** @type {Patch} */ (outcome));
  }

  /** @param {RegionElement} target */
  followPointer(target) {
    const { stage } = this;
    /** @type {{start: Point, drag: ((x: number, y: number) => Patch) | null, moved: boolean} | null} */
    let press = null;
    const release = () => {
      const wasDragged = this.dragging;
      press = null;
      this.dragging = false;
      if (wasDragged) stage.report(true);
    };
    // A click must not take the focus: the arrow keys would stop stepping.
    target.onmousedown = (event) => {
      event.preventDefault();
      /** @type {HTMLElement | null} */ (document.activeElement)?.blur();
    };
    target.onpointerdown = (event) => {
      if (event.button) return;
      const start = this.placeOf(event);
      press = { start, drag: target.region.grab?.(...start) ?? null, moved: false };
      if (press.drag) target.setPointerCapture(event.pointerId);
      if (this.isSecondTap(target.region, start)) return;
      this.firstTap = null;
      stage.point(target.region.point(...start));
    };
    target.onpointermove = (event) => {
      const [x, y] = this.placeOf(event);
      if (press) press.moved ||= Math.hypot(x - press.start[0], y - press.start[1]) > DRAG;
      if (this.firstTap && press && !press.moved) return;
      this.firstTap = null;
      const drag = press?.moved ? press.drag : null;
      this.dragging = Boolean(drag);
      stage.point(drag ? drag(x, y) : target.region.point(x, y));
    };
    target.onpointerup = ({ pointerType }) => {
      if (press && !press.moved)
        this.choose(target.region, pointerType === "touch" ? press.start : undefined);
      release();
    };
    target.onpointercancel = release;
    target.onpointerleave = ({ pointerType }) => {
      press = null;
      if (pointerType !== "touch") stage.point({ pointer: null });
    };
  }

  /** @param {RegionElement} target */
  followKeys(target) {
    const { stage } = this;
    target.onfocus = () => stage.point(target.region.move?.(0, 0) ?? {});
    target.onblur = () => stage.point({ pointer: null });
    target.onkeydown = (event) => {
      if (event.altKey || event.ctrlKey || event.metaKey) return;
      if (event.key === "Enter") this.choose(target.region);
      else if (event.key === "Escape") target.blur();
      else if (ARROWS[event.key]) this.moveByKey(target.region, event);
      else return;
      event.preventDefault();
      event.stopPropagation();
    };
  }

  /** @param {Region} region @param {KeyboardEvent} event */
  moveByKey(region, { key, shiftKey }) {
    const { stage } = this;
    const { held, stretch } = stage.state;
    const [across, down] = ARROWS[key];
    const cells = shiftKey ? LEAP : 1;
    stage.point(region.move?.(cells * across, cells * down) ?? {});
    // Only a key that turns a cone or stretches t changes the link.
    if (stage.state.held !== held || stage.state.stretch !== stretch) stage.report(false);
  }
}
