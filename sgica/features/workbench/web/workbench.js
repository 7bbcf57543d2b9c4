// Sliders, pictures and a verdict, fed by plain records. It runs no solver and asks no server.
//
//   const bench = new Workbench(root, host);
//   bench.show(setup);   // from record.py
//   bench.add(record);   // each of those from prefetch.py, as they come

import { element } from "../../../drawing/web/dom.js";
import { VerdictBox } from "../../verdict/web/verdict.js";
import { Editor } from "./editor.js";
import { linkKey, linkWith, sketchedFrame, unpackFrame } from "./frames.js";
import { writeKey } from "./key.js";
import { Pictures } from "./pictures.js";
import { CurveSlider } from "./slider.js";

/**
 * @typedef {object} Host
 * @property {((request: object) => void)=} open  Asks for another setup. Without it nothing can be
 *   typed, drawn or opened, and the sliders leave the one setup one at a time.
 * @property {((box: VerdictBox, link: string) => void)=} explain  Adds experiments to a verdict.
 */

export class Workbench {
  /** @param {HTMLElement} root @param {Host} host */
  constructor(root, host = {}) {
    this.root = root;
    this.host = host;
    /** @type {any} */
    this.setup = null;
    this.at = ""; // the link that the sliders start from
    /** @type {CurveSlider | null} the one that has been moved from there */
    this.moved = null;
    /** @type {Map<string, CurveSlider>} */
    this.sliders = new Map();
    /** @type {Map<string, any>} by `linkKey` */
    this.frames = new Map();
    /** @type {any} */
    this.shown = null;
    this.explained = false;
    this.requests = 0;
    this.turn = Promise.resolve(); // unpacking takes a moment, and records must keep their order

    this.controls = element("div", { className: "controls" });
    this.key = element("p", { className: "key" });
    this.pictures = new Pictures();
    this.verdict = new VerdictBox(element("div"), host.open);
    this.picked = element("small", { className: "picked" });
    this.verdict.top.append(this.picked);
    const notes = element("div", { className: "notes" }, this.key);
    this.editor = host.open && this.newEditor(notes);
    root.classList.add("sgica-workbench");
    const { row, foot } = this.pictures;
    const side = element("div", { className: "side" }, this.controls, notes);
    root.replaceChildren(
      element("div", { className: "bench" }, side, row, foot, this.verdict.root),
    );
  }

  /** @param {any} setup */
  show(setup) {
    const { requests } = this;
    return this.inTurn(async () => {
      const frame = await unpackFrame(setup.frame, setup.shades);
      if (requests !== this.requests) return; // a newer setup is on its way
      this.setup = setup;
      this.at = frame.link;
      this.pictures.sorted = setup.sorted;
      this.editor?.show(setup);
      this.root.classList.toggle("drawing", Boolean(this.editor?.active));
      this.placeSliders();
      this.forgetOtherFrames();
      this.frames.set(linkKey(this.at), frame);
      this.pictures.absent.textContent = setup.hidden;
      writeKey(this);
      this.tellReady();
      this.redraw();
    });
  }

  /**
   * @param {{frame?: any, curves?: any, slow?: any, overlap?: any, problem?: string}} record
   * @param {string=} from  the link that it was made for, if the sliders may have left that
   */
  add({ frame, curves, slow, overlap, problem }, from) {
    return this.inTurn(async () => {
      if (frame) {
        if (this.frames.has(linkKey(frame.link))) return;
        this.frames.set(linkKey(frame.link), await unpackFrame(frame, this.setup.shades));
      } else if (!from || linkKey(from) === linkKey(this.at)) {
        for (const [name, slider] of this.sliders) {
          Object.assign(slider.curve, curves?.[name]);
          for (const value of slow?.[name] ?? []) slider.slow.add(value);
          if (overlap && name === "theta") slider.overlap = overlap;
          slider.drawCurve();
        }
        if (overlap || problem) writeKey(this, problem);
      }
      this.tellReady();
      this.redraw();
    });
  }

  close() {
    this.verdict.stop();
    this.pictures.resizing.disconnect();
  }

  /** @param {() => Promise<void>} work */
  inTurn(work) {
    this.turn = this.turn.then(work).catch(reportError);
    return this.turn;
  }

  /** @param {CurveSlider} slider @param {string} value */
  linkAt({ record: { name, also } }, value) {
    const stays = new URLSearchParams(this.at).get(name) === value;
    return stays ? this.at : linkWith(this.at, { [name]: value, ...also });
  }

  /** @param {CurveSlider} slider */
  linksAlong(slider) {
    /** @type {any[]} */
    const stops = slider.record.stops;
    return stops.map((stop) => linkKey(this.linkAt(slider, stop.value)));
  }

  placeSliders() {
    /** @type {any[]} */
    const records = this.setup.sliders;
    for (const [name, slider] of this.sliders) {
      if (records.some((record) => record.name === name)) continue;
      slider.root.remove();
      this.sliders.delete(name);
      if (this.moved === slider) this.moved = null;
    }
    for (const record of records.toReversed()) {
      const slider = this.sliders.get(record.name) ?? this.newSlider(record);
      slider.seeds = this.setup.seeds;
      if (slider !== this.moved) this.putBack(slider, record);
    }
    this.tellLines();
  }

  /** @param {any} record */
  newSlider(record) {
    const slider = new CurveSlider(record, {
      move: (slider) => this.move(slider),
      release: (slider) => this.release(slider),
      type: this.host.open && ((slider, text) => this.ask({ typed: [slider.record.name, text] })),
    });
    this.sliders.set(record.name, slider);
    this.controls.prepend(slider.root);
    return slider;
  }

  /** @param {HTMLElement} notes */
  newEditor(notes) {
    const editor = new Editor(this.pictures.truth, {
      change: () => this.redraw(),
      finish: () => this.ask({}),
      open: (request) => this.host.open?.({ link: this.at, ...request }),
    });
    const { root, note, enter } = editor.toolbar;
    editor.toolbar.show(null);
    this.controls.append(root);
    notes.prepend(note);
    notes.append(enter);
    return editor;
  }

  /** @param {CurveSlider} slider */
  putBack(slider, record = slider.record) {
    slider.stand(record, new URLSearchParams(this.at).get(record.name));
  }

  tellLines() {
    for (const slider of this.sliders.values()) slider.runAlong(linkKey(this.linkAt(slider, "")));
  }

  forgetOtherFrames() {
    const wanted = new Set([...this.sliders.values()].flatMap((slider) => this.linksAlong(slider)));
    for (const key of this.frames.keys()) if (!wanted.has(key)) this.frames.delete(key);
  }

  /** @param {CurveSlider} slider */
  move(slider) {
    if (this.moved && this.moved !== slider) {
      if (this.host.open) this.release(this.moved);
      else this.putBack(this.moved);
    }
    this.moved = slider;
    this.redraw();
  }

  /** @param {CurveSlider} slider */
  release(slider) {
    if (this.moved !== slider || !this.host.open) return;
    const link = this.linkAt(slider, slider.stop.value);
    this.moved = null;
    if (link !== this.at) {
      this.at = link;
      this.tellLines();
      this.tellReady();
      this.ask({});
    }
    this.redraw();
  }

  /** Each request holds the whole state, since a later one may overtake it. @param {object} more */
  ask(more) {
    const sketch = this.editor?.unrun ? { mixing: this.editor.sketch.A } : {};
    this.requests += 1;
    this.host.open?.({ link: this.at, ...sketch, ...more });
  }

  redraw() {
    const { moved, editor, pictures } = this;
    const link = moved ? this.linkAt(moved, moved.stop.value) : this.at;
    const frame = editor?.unrun ? null : this.frames.get(linkKey(link));
    const held = editor?.stroke || moved?.waitsForRelease(moved.stop);
    if (frame) delete pictures.row.dataset.waiting;
    else pictures.row.dataset.waiting = held ? "Release to run this" : "Running…";
    if (editor?.unrun) {
      pictures.show(sketchedFrame(this.shown, editor.sketch.A, editor.view.noise));
    } else if (frame) {
      pictures.show(frame);
      this.showVerdict(frame);
    }
    pictures.select(editor?.active ? editor.selected : null);
  }

  tellReady() {
    for (const slider of this.sliders.values()) {
      const ready = this.linksAlong(slider).map((key) => Number(this.frames.has(key)));
      slider.range.dataset.ready = ready.join("");
    }
  }

  /** Its experiments start once the sliders are at rest. @param {any} frame */
  showVerdict(frame) {
    /** @type {(frame: any) => string} */
    const told = (frame) => JSON.stringify(frame && [linkKey(frame.link), frame.verdict]);
    if (told(frame) !== told(this.shown)) {
      this.verdict.show(frame.verdict);
      this.explained = false;
    }
    this.shown = frame;
    this.picked.textContent = frame.picked;
    const settled = !this.host.open || (!this.moved && this.at === this.setup.frame.link);
    if (settled && !this.explained) {
      this.explained = true;
      this.host.explain?.(this.verdict, frame.link);
    }
  }
}
