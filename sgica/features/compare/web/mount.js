// Compare as a widget: the ranking, and beside it the Â that the address names.

import { CLICKER_STEPS } from "../../../drawing/web/clicker.js";
import { colourBar } from "../../../drawing/web/colour_bar.js";
import { element } from "../../../drawing/web/dom.js";
import { freshPen, letteringOf } from "../../../drawing/web/painter.js";
import { connectPresent } from "../../../drawing/web/present.js";
import { SaveMenu } from "../../../drawing/web/save_menu.js";
import { paintShapes, tonesOn } from "../../stage/web/paint/paint.js";
import { Scene } from "../../stage/web/scene/scene.js";
import { drawTruthAndEstimate } from "./pair.js";
import { Ranking } from "./ranking.js";

/** @import { Host, Mount, Server } from "../../../drawing/web/host.js" */
/** @import { Figure } from "../../../drawing/web/saving.js" */
/** @import { Bar, Cell, Comparison, Method, Pair } from "./records.js" */

class CompareWidget {
  /** @type {Cell | null} the bar under the pointer */
  pointed = null;
  /** @type {[number, number] | null} the pointer on the picture */
  pointer = null;
  /** @type {Pair | null} */
  pair = null;
  pairRoute = "";
  problem = "";
  stopRanking = () => {};
  stopPair = () => {};

  words = element("p", { className: "words" });
  readout = element("p", { className: "readout", role: "status" });
  canvas = element("canvas", { role: "img" });
  laws = element("select");
  samples = element("small");
  key = element("div");
  pins = element("div", { className: "pins" });
  doubts = element("p", { className: "paragraph" });
  root = element("section", { className: "screen with-buttons sgica-compare" });

  /** @param {HTMLElement} parent @param {Comparison} data @param {Host} host */
  constructor(parent, data, host) {
    const { root, canvas } = this;
    this.data = data;
    this.host = host;
    this.server = /** @type {Server} */ (host.server);
    this.ranking = new Ranking(data, host, {
      open: (cell) => this.open(cell),
      point: (cell) => Object.assign(this, { pointed: cell }).draw(),
    });
    const close = element("button", { className: "close" }, "← All methods");
    close.onclick = () => this.open(null);
    const present = element("button");
    this.laws.onchange = () => host.address.change({ sources: this.laws.value });
    const menu = element("label", {}, "Your problem: ", this.laws);
    const subject = { panels: () => ({}), values: () => ({}), figure: () => this.figure() };
    const save = new SaveMenu(host, subject).root;
    const foot = element("div", { className: "foot" }, this.samples, this.key, save);
    const picture = element("div", { className: "picture" }, canvas);
    const detail = element("div", { className: "detail" }, picture, foot, this.pins);
    this.readout.dataset.readout = "";
    root.append(
      element("div", { className: "title" }, element("h1", {}, "Compare"), menu, close, present),
      this.words,
      element("div", { className: "middle" }, this.ranking.table, detail),
      this.readout,
    );
    parent.append(root, this.doubts);

    canvas.onpointermove = canvas.onpointerdown = (/** @type {PointerEvent} */ event) => {
      this.pointer = [event.offsetX, event.offsetY];
      this.draw();
    };
    canvas.onpointerleave = (/** @type {PointerEvent} */ event) => {
      if (event.pointerType !== "touch") this.pointer = null;
      this.draw();
    };
    const resizes = new ResizeObserver(() => this.draw());
    resizes.observe(picture);
    host.signal.addEventListener("abort", () => resizes.disconnect());
    connectPresent(root, present, host);
    host.fillWindow(root);
    host.onTheme(() => this.draw());
    host.onAddress(() => this.show());
    host.onKey(({ key }) => this.step(CLICKER_STEPS[key]));
    this.update(data);
  }

  /** @returns {Cell | null} */
  get opened() {
    const { link } = this.host.address;
    const problem = this.data.problems.find(({ key }) => key === link.text("example"));
    const method = this.data.methods.find(({ key }) => key === link.text("estimate"));
    return problem && method ? { problem, method } : null;
  }

  /** @type {(cell: Cell | null, step?: boolean) => void} */
  open(cell, step = false) {
    const values = { example: cell?.problem.key ?? null, estimate: cell?.method.key ?? null };
    this.host.address.change(values, { step });
  }

  /** A clicker goes from the ranking through each problem's best Â. @param {number | undefined} by */
  step(by) {
    if (!by) return false;
    const stops = [null, ...this.data.problems];
    const place = stops.indexOf(this.opened?.problem ?? null) + by;
    const problem = stops.at(place % stops.length);
    this.open(problem ? { problem, method: this.ranking.best(problem) } : null, true);
    return true;
  }

  /** @type {(name: string, link: string, method?: string) => string} */
  route(name, link, method = "") {
    return `${this.data.routes[name]}?${new URLSearchParams({ link, method })}`;
  }

  /** @param {string | null} problem  with which a stream has ended */
  report(problem) {
    this.problem = problem ? `This could not be fetched: ${problem}.` : "";
    this.draw();
  }

  /** @param {Comparison} data */
  update(data) {
    const { root } = this;
    this.data = data;
    root.style.setProperty("--good", `light-dark(${data.tones.good})`);
    const laws = Object.entries(data.laws).map(([law, name]) => new Option(name, law));
    this.laws.replaceChildren(...laws);
    this.stopRanking();
    delete root.dataset.complete;
    const add = (/** @type {Bar} */ bar) => {
      this.ranking.add(bar);
      this.ranking.show(data, this.opened);
      root.dataset.drawn = "";
      this.draw();
    };
    const own = data.problems[data.problems.length - 1];
    this.stopRanking = this.server.follow(this.route("ranking", own.link), add, (problem) => {
      root.dataset.complete = "";
      this.report(problem);
    });
    this.show();
  }

  show() {
    const { opened, data, root } = this;
    root.classList.toggle("opened", Boolean(opened));
    this.ranking.show(data, opened);
    this.laws.value = this.host.address.link.text("sources");
    this.words.textContent = opened?.problem.point ?? data.lead;
    this.samples.textContent = opened ? `${opened.problem.title}. ${opened.problem.samples}` : "";
    this.pins.replaceChildren(...(opened?.method.ours ? this.pinButtons(opened) : []));
    const route = opened ? this.route("estimate", opened.problem.link, opened.method.key) : "";
    if (route !== this.pairRoute) this.fetchPair(route);
    this.draw();
  }

  /** @param {string} route  empty if no Â is open */
  fetchPair(route) {
    this.stopPair();
    Object.assign(this, { pairRoute: route, pair: null, pointer: null, pointed: null });
    this.doubts.textContent = "";
    delete this.root.dataset.estimate;
    if (!route) return;
    const take = (/** @type {{bar: Bar, pair: Pair}} */ { bar, pair }) => {
      this.pair = pair;
      this.ranking.add(bar);
      this.key.replaceChildren(colourBar(pair.scale));
      this.doubts.textContent = pair.doubts;
      this.canvas.ariaLabel = `A beside its estimate. ${bar.sentence}`;
      this.root.dataset.estimate = bar.method;
      this.show();
    };
    this.stopPair = this.server.follow(route, take, (problem) => this.report(problem));
  }

  /** @param {Cell} cell */
  pinButtons(cell) {
    const others = this.data.methods.filter((other) => other.pins && other !== cell.method);
    const buttons = others.map((other) =>
      element("button", { onclick: () => this.openOnStage(cell, other) }, other.name),
    );
    const samples = cell.problem.redrawn ? ", on other samples," : "";
    return [`On the stage${samples} beside`, element("span", {}, ...buttons)];
  }

  /** The two runs open at their ends. @param {Cell} cell @param {Method} other */
  openOnStage({ problem, method }, other) {
    const { address } = this.host;
    // In the table of methods, those that the stage can step through come first.
    const [stepped, pinned] = this.data.methods.filter((each) => [method, other].includes(each));
    const values = {
      ...address.link.read(problem.link).scenario,
      method: stepped.key,
      pin: `method:${pinned.key}`,
      hold: null,
      anchor: null,
      own: null,
    };
    const go = (/** @type {number} */ step) =>
      address.change({ ...values, step }, { page: "deflation" });
    const route = this.route("last_step", problem.link, stepped.key);
    this.readout.textContent = "Running…";
    this.server.follow(route, go, (failure) => this.report(failure));
  }

  /** A beside Â, for the canvas or for a file. @param {[number, number] | null} pointer */
  figure(pointer = null) {
    const { canvas, pair, opened } = this;
    const em = Number.parseFloat(getComputedStyle(this.root).fontSize);
    const scene = new Scene(canvas.clientWidth, canvas.clientHeight, em);
    const { width, height } = scene;
    if (opened && pair) drawTruthAndEstimate(scene, pair, opened.method.name, pointer);
    else scene.text("Running…", [width / 2, height / 2]);
    /** @type {Figure["paint"]} */
    const paint = (pen, paper) =>
      paintShapes(pen, scene.shapes, { ...paper, em, tones: tonesOn(paper, this.data.tones) });
    return { name: "sgica-compare", width, height, paint, readout: scene.readout };
  }

  draw() {
    const { root, canvas, opened, data } = this;
    const { width, height, paint, readout } = this.figure(this.pointer);
    const page = getComputedStyle(root).backgroundColor;
    paint(freshPen(canvas, width, height), { ...letteringOf(root), page });
    const cell = this.pointed ?? opened;
    const about = cell ? this.ranking.sentenceAt(cell) : data.invitation;
    const said = this.problem || readout || about;
    if (this.readout.textContent !== said) this.readout.textContent = said;
  }
}

/** @type {Mount<Comparison>} */
export function mount(parent, data, host) {
  const widget = new CompareWidget(parent, data, host);
  return (later) => widget.update(later);
}
