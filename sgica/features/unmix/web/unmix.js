// Sources, mixtures, and what each method brings back. Python writes the record and every
// sentence: see record.py.

import { element } from "../../../drawing/web/dom.js";
import { addToTalk } from "../../../drawing/web/my_talk.js";
import { connectPresent } from "../../../drawing/web/present.js";
import { UnmixControls } from "./controls.js";
import { greyPicture, histogram, spectrogram } from "./drawing.js";
import { Signals } from "./signals.js";
import { Speaker } from "./speaker.js";

/** @import { Host } from "../../../drawing/web/host.js" */

export class Unmix {
  /** @type {any} */
  view = null;
  /** How many columns have been found. null shows the whole result. @type {number | null} */
  step = null;
  /** @type {Record<string, HTMLElement[]>} */
  slots = {};
  signals = new Signals({}, {});
  speaker = new Speaker();

  /** @param {HTMLElement} root @param {Host} host */
  constructor(root, host) {
    this.root = root;
    this.host = host;
    this.controls = new UnmixControls(host, (by) => this.move(by));
    host.signal.addEventListener("abort", () => this.speaker.close());
    this.columns = element("div", { className: "columns" });
    this.sentence = element("p", { className: "words", role: "status" });
    this.lead = element("span", { className: "lead" });
    this.remarks = element("small", { className: "remarks" });
    this.enlarged = element("dialog", { onclick: () => this.enlarged.close() });
    const present = element("button");
    const heading = element("h1", {}, "Unmix");
    root.classList.add("screen", "with-buttons", "sgica-unmix");
    root.replaceChildren(
      element("div", { className: "title" }, heading, this.lead, present),
      this.sentence,
      this.columns,
      this.remarks,
      this.controls.root,
      this.enlarged,
    );
    if (host.server) this.controls.root.append(addToTalk(() => host.address.place));
    connectPresent(root, present, host);
    host.fillWindow(root);
  }

  /** The whole result stands between the last step and the first. @param {number} by */
  move(by) {
    if (!this.view) return;
    const count = this.view.steps.length;
    const step = ((this.step ?? count) + by + count + 1) % (count + 1);
    this.host.address.change({ stage: step < count ? step : null }, { step: true });
  }

  /** @type {(view: any, stored: Record<string, string>, step: number | null) => void} */
  show(view, stored, step) {
    this.view = view;
    this.signals = new Signals(view, stored);
    const { sensors, sources } = view.columns;
    this.lead.textContent = view.lead;
    this.columns.style.setProperty("--tiles", Math.max(sensors.tiles.length, sources.tiles.length));
    this.remarks.replaceChildren(
      ...view.remarks.map((/** @type {string} */ remark) => element("span", {}, remark)),
    );
    this.columns.replaceChildren(...Object.keys(view.columns).map((name) => this.column(name)));
    this.go(step);
    this.root.dataset.drawn = [view.medium, +view.gaussian, +view.shuffle].join();
  }

  /** @param {number | null} step */
  go(step) {
    const { steps, columns, sentence } = this.view;
    this.step = step !== null && step < steps.length ? step : null;
    this.speaker.stop();
    const found = this.step === null ? [] : steps.slice(1, this.step + 1);
    const latest = found.at(-1);
    columns.sensors.tiles.forEach((/** @type {any} */ tile, /** @type {number} */ row) => {
      this.fill(this.slots.sensors[row], tile, this.signals.sensor(row, found));
      this.slots.sensors[row].classList.toggle("latest", Boolean(latest?.entries[row]));
    });
    this.slots.ours.forEach((slot, row) => {
      const out = found.some((/** @type {any} */ column) => column.row === row);
      slot.inert = this.step !== null && !out;
      slot.classList.toggle("latest", latest?.row === row);
    });
    this.sentence.textContent = this.step === null ? sentence : steps[this.step].sentence;
    this.controls.showStep(this.step, steps.length - 1);
    this.root.dataset.stage = `${this.step ?? "all"}`;
  }

  /** @param {string} name */
  column(name) {
    const { title, subtitle, tiles, missing } = this.view.columns[name];
    /** @type {(tile: any, row: number) => HTMLElement} */
    const slotFor = (tile, row) => {
      const slot = element("div", { className: "slot" });
      if (!tile) slot.append(element("span", { className: "missing" }, missing));
      else if (name !== "sensors") this.fill(slot, tile, this.signals.of(tile));
      if (name === "sources") slot.append(histogram(this.view.histograms[row], this.view.bell));
      return slot;
    };
    this.slots[name] = tiles.map(slotFor);
    const header = element("header", {}, element("b", {}, title), element("small", {}, subtitle));
    return element("section", { className: name }, header, ...this.slots[name]);
  }

  /** @type {(slot: HTMLElement, tile: any, samples: Float32Array) => void} */
  fill(slot, tile, samples) {
    const sound = this.view.medium === "sounds";
    const button = slot.querySelector("button") ?? slot.appendChild(this.button(tile, sound));
    // The new canvas fades in over the one before it.
    const canvases = button.querySelectorAll("canvas");
    if (canvases.length > 1) canvases[0].remove();
    button.append(sound ? spectrogram(samples, tile) : greyPicture(samples, tile, this.view));
    button.onclick = () =>
      sound ? this.toggle(button, tile, samples) : this.enlarge(tile, samples);
  }

  /** @type {(tile: any, sound: boolean) => HTMLButtonElement} */
  button({ label, description }, sound) {
    const ariaLabel = `${sound ? "Play" : "Enlarge"}: ${description}`;
    const button = element("button", { className: "tile", title: description, ariaLabel });
    button.append(element("span", { className: "label" }, label));
    if (sound) button.ariaPressed = "false";
    return button;
  }

  /** @type {(button: HTMLElement, tile: any, samples: Float32Array) => void} */
  toggle(button, tile, samples) {
    if (button.ariaPressed === "true") return this.speaker.stop();
    this.speaker.play(samples, tile.spread, this.view.rate, () => {
      button.ariaPressed = "false";
    });
    button.style.setProperty("--seconds", `${samples.length / this.view.rate}s`);
    button.ariaPressed = "true";
  }

  /** @type {(tile: any, samples: Float32Array) => void} */
  enlarge(tile, samples) {
    const picture = greyPicture(samples, tile, this.view);
    this.enlarged.replaceChildren(picture, element("p", {}, tile.description));
    this.enlarged.showModal();
  }
}
