// Home's workbench: sliders, pictures and a verdict. It shows the run that the address names, or
// under a slider the run that a release would lead to. It runs no solver.

import { element } from "../../../drawing/web/dom.js";
import { Frames } from "../../../drawing/web/frames.js";
import { addToTalk } from "../../../drawing/web/my_talk.js";
import { SaveMenu } from "../../../drawing/web/save_menu.js";
import { offerSliders } from "../../../drawing/web/slider.js";
import { VerdictBox } from "../../verdict/web/verdict.js";
import { Editor } from "./editor.js";
import { subjectOfPictures } from "./figure.js";
import { sketchedFrame, unpackFrame } from "./frames.js";
import { writeKey } from "./key.js";
import { Pictures } from "./pictures.js";
import { drawingText } from "./sketch.js";
import { CurveSlider } from "./slider.js";

/** @import { Prefetched } from "../../../drawing/web/frames.js" */
/** @import { Host, Mount } from "../../../drawing/web/host.js" */
/** @import { Link, Values } from "../../../drawing/web/link.js" */
/** @import { SliderRecord } from "../../../drawing/web/slider.js" */

/**
 * @typedef {{link: string, verdict: object, picked: string}} Frame  The part of frame.py's that is read here.
 *
 * @typedef {object} Setup  As record.py writes it.
 * @property {Frame | string} frame  the page's own, perhaps as JSON
 * @property {object} shades
 * @property {SliderRecord[]} sliders
 * @property {number} seeds
 * @property {string} note
 * @property {object | null} drawing
 * @property {string} hidden  why A is not shown
 *
 * @typedef {object} WorkbenchData
 * @property {Setup} setup
 * @property {{tour: string, text: string}=} suggestion  for a visitor who comes from that step of the tour
 * @property {string | null=} prefetch  the route of the frames along the sliders
 * @property {string | null=} explanation  the route of the verdict's experiments
 * @property {Prefetched<Frame>[]=} prefetched  on a static page, in place of the first
 * @property {Record<string, object>=} experiments  and in place of the second, by link
 */

export class Workbench {
  /** @type {Map<string, CurveSlider>} */
  sliders = new Map();
  /** @type {CurveSlider | null} */
  hand = null;
  /** @type {Frame | null} the one that came with the setup */
  own = null;
  /** @type {Frame | null} */
  shown = null;
  explained = false;

  /** @param {HTMLElement} root @param {WorkbenchData} data @param {Host} host */
  constructor(root, data, host) {
    this.root = root;
    this.host = host;
    this.data = data;
    this.latest = data;
    const unpack = (/** @type {Frame} */ frame) => unpackFrame(frame, this.setup.shades);
    /** @type {Frames<Frame, Frame>} */
    this.frames = new Frames(root, host, unpack, () => this.onFrame());

    this.controls = element("div", { className: "with-buttons controls" });
    this.key = element("p", { className: "key" });
    this.pictures = new Pictures((on) => host.address.change({ colour: on ? "sources" : null }));
    this.verdict = new VerdictBox(element("div"), host);
    this.picked = element("small", { className: "picked" });
    this.verdict.top.append(this.picked);
    const notes = element("div", { className: "with-buttons notes" }, this.key);
    this.editor = host.server && this.newEditor(notes);
    root.classList.add("sgica-workbench");
    const { row, foot } = this.pictures;
    this.saveMenu = new SaveMenu(host, subjectOfPictures(this.pictures));
    if (host.server) this.saveMenu.add(addToTalk(() => host.address.place));
    foot.append(this.saveMenu.root);
    const side = element("div", { className: "side" }, this.controls, notes);
    const onclick = () => host.address.change({ tour: null });
    const close = element("button", { type: "button", ariaLabel: "Close", onclick }, "✕");
    this.suggestion = element(
      "p",
      { className: "suggestion", hidden: true },
      data.suggestion?.text ?? "",
      close,
    );
    root.append(
      this.suggestion,
      element("div", { className: "bench" }, side, row, foot, this.verdict.root),
    );

    host.onAddress(() => this.follow());
    host.onTheme(() => this.pictures.repaint());
    host.signal.addEventListener("abort", () => this.pictures.resizing.disconnect());
    this.update(data);
  }

  get setup() {
    return this.data.setup;
  }

  /** @param {Frame} frame */
  linkOf(frame) {
    return this.host.address.link.read(frame.link);
  }

  /** @param {WorkbenchData} data */
  async update(data) {
    this.latest = data;
    const { frame, shades, sliders, hidden } = data.setup;
    const own = await unpackFrame(typeof frame === "string" ? JSON.parse(frame) : frame, shades);
    if (data !== this.latest || this.host.signal.aborted) return;
    this.data = data;
    this.own = own;
    this.frames.put(this.linkOf(own).runKey, own);
    offerSliders(this.sliders, this.controls, sliders, (record) => this.newSlider(record));
    this.pictures.absent.textContent = hidden;
    this.follow();
    if (!data.prefetched) return;
    await Promise.all(data.prefetched.map((record) => this.add(record)));
    this.root.dataset.ahead = "done";
  }

  /** The link that the sliders start from. */
  get start() {
    const { link } = this.host.address;
    return this.host.server || !this.own ? link : link.with(this.linkOf(this.own).scenario);
  }

  /** The link of the run at rest. A static page has frames along one slider at a time. */
  get addressed() {
    const { link } = this.host.address;
    if (this.host.server) return link;
    const { start } = this;
    const moved = this.setup.sliders.find(
      ({ name, stops }) =>
        link.meaning(name) !== start.meaning(name) &&
        stops.some(
          ({ value }) => start.with({ [name]: value }).meaning(name) === link.meaning(name),
        ),
    );
    return moved ? this.linkAt(moved, link.text(moved.name)) : start;
  }

  /** @type {(slider: SliderRecord, value: string) => Values} */
  valuesAt({ name, also }, value) {
    const { start } = this;
    const stays = start.with({ [name]: value }).meaning(name) === start.meaning(name);
    return { ...(!this.host.server && start.scenario), ...(!stays && { [name]: value, ...also }) };
  }

  /** @type {(slider: SliderRecord, value: string) => Link} */
  linkAt(slider, value) {
    return this.start.changed(this.valuesAt(slider, value));
  }

  /** @param {SliderRecord} slider */
  keysAlong(slider) {
    return slider.stops.map(({ value }) => this.linkAt(slider, value).runKey);
  }

  /** Whether the setup is that of the address. A late one must not undo a stroke on A. */
  get isSettled() {
    return Boolean(this.own && this.linkOf(this.own).runKey === this.start.runKey);
  }

  follow() {
    const { setup, own, editor, start } = this;
    if (!own) return;
    if (this.isSettled) editor?.show({ drawing: setup.drawing, frame: own });
    this.suggestion.hidden = start.text("tour") !== this.data.suggestion?.tour;
    this.root.classList.toggle("drawing", Boolean(editor?.active));
    for (const record of setup.sliders) {
      const slider = /** @type {CurveSlider} */ (this.sliders.get(record.name));
      slider.seeds = setup.seeds;
      slider.runAlong(start.with({ ...record.also, [record.name]: null }).runKey);
    }
    const along = setup.sliders.flatMap((slider) => this.keysAlong(slider));
    this.frames.keepOnly([this.linkOf(own).runKey, this.addressed.runKey, ...along]);
    this.prefetch();
    writeKey(this);
    this.onFrame();
  }

  /** After a slider's release, the next frames need not wait for the rerun. */
  prefetch() {
    const { start, data } = this;
    const isKnown = this.frames.get(start.runKey);
    const link = `${start.read("").with({ ...start.scenario, truth: start.text("truth") })}`;
    const route =
      data.prefetch && isKnown ? `${data.prefetch}?${new URLSearchParams({ link })}` : "";
    this.frames.listen(route, (record) => this.add(record));
  }

  /** @param {Prefetched<Frame>} record */
  add({ frame, curves, slow, overlap, problem }) {
    if (frame) return this.frames.add(this.linkOf(frame).runKey, frame);
    for (const [name, slider] of this.sliders) {
      Object.assign(slider.curve, curves?.[name]);
      for (const value of slow?.[name] ?? []) slider.slow.add(value);
      if (overlap && name === "theta") slider.overlap = overlap;
      slider.drawCurve();
    }
    if (overlap || problem) writeKey(this, problem);
    this.redraw();
  }

  onFrame() {
    this.redraw();
    this.frames.showReady(this.sliders.values(), (slider) =>
      this.keysAlong(slider).map((key) => Boolean(this.frames.get(key))),
    );
  }

  /** @param {SliderRecord} record */
  newSlider(record) {
    const { address, server } = this.host;
    const slider = new CurveSlider(record, {
      move: () => {
        this.hand = slider;
        this.redraw();
      },
      release: (_, continued) => {
        this.hand = null;
        address.change(this.valuesAt(slider.record, slider.stop.value), { step: continued });
        this.redraw();
      },
      type: server
        ? (_, text) => address.change(this.valuesAt(slider.record, text), { typed: true })
        : undefined,
    });
    return slider;
  }

  /** @param {HTMLElement} notes */
  newEditor(notes) {
    const { address } = this.host;
    const scenarioOf = (/** @type {string} */ query) => address.link.read(query).scenario;
    /** @type {Editor} */
    const editor = new Editor(this.pictures.truth, {
      change: () => this.redraw(),
      finish: () => address.change({ mixing: drawingText(editor.sketch.A) }),
      open({ link = "", mixing, challenge = null }) {
        const problem = mixing ? { mixing: drawingText(mixing) } : scenarioOf(link);
        address.change({ ...problem, challenge });
      },
      leave() {
        const problem = address.randomScenario ?? scenarioOf(editor.view.exit);
        address.change({ ...problem, challenge: null });
      },
    });
    const { root, note, enter } = editor.toolbar;
    editor.toolbar.show(null);
    this.controls.append(root);
    notes.prepend(note);
    notes.append(enter);
    return editor;
  }

  redraw() {
    const { hand, editor, pictures } = this;
    if (!this.own) return;
    const link = hand ? this.linkAt(hand.record, hand.stop.value) : this.addressed;
    for (const record of this.setup.sliders)
      this.sliders.get(record.name)?.stand(record, link.text(record.name));
    const frame = editor?.unrun ? null : this.frames.get(link.runKey);
    const waitsForRelease = editor?.stroke || hand?.waitsForRelease(hand.stop);
    if (frame) delete pictures.row.dataset.waiting;
    else pictures.row.dataset.waiting = waitsForRelease ? "Release to run this" : "Running…";
    const look = {
      sorted: Boolean(link.flag("reorder")) && !link.text("mixing"),
      bySharing: link.text("colour") === "sources",
    };
    if (editor?.unrun) {
      pictures.show(sketchedFrame(this.shown, editor.sketch.A, editor.view.noise), look);
    } else if (frame) {
      pictures.show(frame, look);
      this.showVerdict(frame);
    }
    pictures.select(editor?.active ? editor.selected : null);
  }

  /** Its experiments start once the sliders are at rest. @param {Frame} frame */
  showVerdict(frame) {
    const { explanation, experiments } = this.data;
    const told = (/** @type {Frame | null} */ each) => JSON.stringify([each?.link, each?.verdict]);
    if (told(frame) !== told(this.shown)) {
      this.verdict.show(frame.verdict);
      this.explained = false;
    }
    this.shown = frame;
    this.picked.textContent = frame.picked;
    if (this.explained || (this.host.server && (this.hand || !this.isSettled))) return;
    this.explained = true;
    if (explanation) this.verdict.explainFrom(explanation);
    else this.verdict.add(experiments?.[frame.link] ?? {});
  }
}

/** @type {Mount<WorkbenchData>} */
export function mount(root, data, host) {
  const bench = new Workbench(root.appendChild(element("div")), data, host);
  return (later) => void bench.update(later);
}
