// Unseen elements over the canvas. They take the pointer, the focus and the arrow keys.

import { element } from "../../../../drawing/web/dom.js";

/** @import { Box } from "../scene/geometry.js" */
/** @import { Patch, Region } from "../scene/scene.js" */
/** @import { Stage } from "../stage.js" */

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const DRAG = 5; // pixels: a shorter move is a click
const LEAP = 10; // cells, with Shift

/** @type {(target: HTMLElement, box: Box) => void} */
function placeElement({ style }, { x, y, w, h }) {
  Object.assign(style, { left: `${x}px`, top: `${y}px`, width: `${w}px`, height: `${h}px` });
}

export class Regions {
  /** @type {Map<string, HTMLElement & {region: Region, placed: string}>} */
  elements = new Map();
  dragging = false;

  /** @param {HTMLElement} root @param {Stage} stage */
  constructor(root, stage) {
    this.root = root;
    this.stage = stage;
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
    const placed = JSON.stringify([box, label, covariance, [...points], Boolean(grab)]);
    if (placed === target.placed) return;
    target.placed = placed;
    placeElement(target, box);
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
      placeElement(mark, { x: x - box.x - 3, y: y - box.y - 3, w: 6, h: 6 });
    }
  }

  /** @param {Region} region */
  add({ name }) {
    const { stage } = this;
    const target = this.root.appendChild(element("div"));
    target.dataset.region = name;
    this.elements.set(name, target);
    /** @type {{start: [number, number], drag: ((x: number, y: number) => Patch) | null, moved: boolean} | null} */
    let press = null;
    /** @type {(event: PointerEvent) => [number, number]} */
    const where = ({ clientX, clientY }) => {
      const { left, top } = this.root.getBoundingClientRect();
      return [clientX - left, clientY - top];
    };
    const choose = () => {
      const outcome = target.region.choose?.(stage.state);
      if (outcome?.request) stage.host.request?.(outcome.request);
      else if (outcome) stage.change(outcome);
    };
    const release = () => {
      if (this.dragging) stage.rest();
      [press, this.dragging] = [null, false];
    };
    Object.assign(target, {
      // A click must not take the focus: the arrow keys would stop stepping.
      onmousedown: (/** @type {MouseEvent} */ event) => {
        event.preventDefault();
        /** @type {HTMLElement | null} */ (document.activeElement)?.blur();
      },
      onpointerdown: (/** @type {PointerEvent} */ event) => {
        if (event.button) return;
        const start = where(event);
        press = { start, drag: target.region.grab?.(...start) ?? null, moved: false };
        if (press.drag) target.setPointerCapture(event.pointerId);
        stage.point(target.region.point(...start));
      },
      onpointermove: (/** @type {PointerEvent} */ event) => {
        const [x, y] = where(event);
        if (press) press.moved ||= Math.hypot(x - press.start[0], y - press.start[1]) > DRAG;
        this.dragging = Boolean(press?.moved && press.drag);
        stage.point(press?.moved && press.drag ? press.drag(x, y) : target.region.point(x, y));
      },
      onpointerup: () => {
        if (press && !press.moved) choose();
        release();
      },
      onpointercancel: release,
      onpointerleave: (/** @type {PointerEvent} */ event) => {
        press = null;
        if (event.pointerType !== "touch") stage.point({ pointer: null });
      },
      onfocus: () => stage.point(target.region.move?.(0, 0) ?? {}),
      onblur: () => stage.point({ pointer: null }),
      onkeydown: (/** @type {KeyboardEvent} */ event) => {
        const arrow = ARROWS[event.key];
        if (event.altKey || event.ctrlKey || event.metaKey) return;
        if (event.key === "Enter") choose();
        else if (event.key === "Escape") target.blur();
        else if (!arrow) return;
        const far = event.shiftKey ? LEAP : 1;
        if (arrow) stage.point(target.region.move?.(far * arrow[0], far * arrow[1]) ?? {});
        event.preventDefault();
        event.stopPropagation();
      },
    });
    return target;
  }
}
