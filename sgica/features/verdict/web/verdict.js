// The verdict on a run, where it went wrong, the changes that were tried, and other seeds.
// Python writes every sentence: see text.py, mechanism.py and advice.py.

import { element } from "../../../drawing/web/dom.js";

/** @import { Host } from "../../../drawing/web/host.js" */
/** @typedef {{link: string} | {step: number, view: string, row: number | null}} Destination */

const MEDIAN_PART = 2; // of L sets, where a failing row shows

/** @type {Record<string, string>} */
const SIGNS = { success: "✓", close: "≈", failure: "✗", unknown: "" };

/** @param {boolean | null} works */
const markOf = (works) =>
  works === null
    ? { className: "untried", sign: "·", word: "not tried" }
    : works
      ? { className: "works", sign: "✓", word: "works" }
      : { className: "fails", sign: "✗", word: "fails" };

export class VerdictBox {
  /** Without a server, nothing can be pressed. @param {HTMLElement} root @param {Host} host */
  constructor(root, host) {
    this.root = root;
    this.host = host;
    this.stop = () => {};
    this.words = element("p", { className: "words", role: "status", tabIndex: -1 });
    this.mechanism = element("p", { className: "mechanism" });
    this.doubts = element("div", { className: "doubts" });
    this.otherSeeds = element("div", { className: "other-seeds" });
    this.causes = element("div", { className: "causes" });
    this.more = element("p", { className: "more" });
    root.classList.add("sgica-verdict");
    this.top = element("div", { className: "top" }, this.words, this.otherSeeds);
    root.replaceChildren(this.top, this.mechanism, this.causes, this.more, this.doubts);
  }

  /** Show a verdict, and forget what was known of the run before. @param {any} verdict */
  show({ level, headline, detail, doubts, mechanism }) {
    this.stop();
    this.root.dataset.level = level;
    delete this.root.dataset.explained;
    const sign = element("span", { className: "sign", ariaHidden: "true" }, SIGNS[level]);
    this.words.replaceChildren(sign, element("b", {}, headline), ` ${detail} `);
    this.keepFocus(this.root);
    for (const part of [this.mechanism, this.otherSeeds, this.causes, this.more, this.doubts]) {
      part.replaceChildren();
    }
    if (mechanism) {
      const { text, step, view, row } = mechanism;
      this.mechanism.append(element("b", {}, text), " ");
      if (this.host.server)
        this.mechanism.append(this.opener({ step, view, row }, {}, "Show me →"));
    }
    if (doubts.length) {
      const title = element(
        "summary",
        {},
        `Warning signs that show without the true A: ${doubts.length}`,
      );
      const list = doubts.map((/** @type {string} */ doubt) => element("div", {}, doubt));
      this.doubts.append(element("details", { open: level === "unknown" }, title, ...list));
    }
  }

  /** For a part that is about to be replaced. @param {HTMLElement} part */
  keepFocus(part) {
    if (part.contains(document.activeElement)) this.words.focus({ preventScroll: true });
  }

  /** Add what the experiments gave. @param {{otherSeeds?: any, causes?: any}} record */
  add({ otherSeeds, causes }) {
    if (otherSeeds) this.showOtherSeeds(otherSeeds);
    if (causes) this.showCauses(causes);
  }

  /** Fill in the experiments from the server. @param {string} url */
  explainFrom(url, presses = 0) {
    /** @type {{offer?: string, causes?: any}} */
    const latest = {};
    this.stop();
    this.keepFocus(this.more);
    delete this.root.dataset.explained;
    const trying = this.root.dataset.level === "failure" || presses;
    this.causes.replaceChildren();
    this.more.replaceChildren(trying ? "Running experiments…" : "");
    if (!this.host.server) return;
    this.stop = this.host.server.follow(
      `${url}&presses=${presses}`,
      (/** @type {{otherSeeds?: object}} */ record) => {
        Object.assign(latest, record);
        this.add({ otherSeeds: record.otherSeeds });
      },
      (problem) => {
        // Only now, so that no button moves under the pointer and no headline is taken back.
        const { causes, offer } = latest;
        this.add({ causes });
        const onclick = () => this.explainFrom(url, problem ? presses : presses + 1);
        this.more.replaceChildren();
        if (problem) this.more.append(`The experiments stopped: ${problem}. `);
        if (problem || offer)
          this.more.append(element("button", { onclick }, offer || "Try again"));
        this.root.dataset.explained = "";
      },
    );
  }

  /** One control, which unfolds into a button for each seed. */
  /** @param {{sentence: string, link: string, seeds: [number, boolean | null][]}} otherSeeds */
  showOtherSeeds({ sentence, link, seeds }) {
    if (!this.otherSeeds.firstChild) {
      const buttons = seeds.map(([seed]) => {
        const query = new URLSearchParams(link);
        query.set("seed", `${seed}`);
        return this.opener({ link: `${query}` }, {});
      });
      const strip = element("div", { className: "strip" }, ...buttons);
      this.otherSeeds.append(element("details", {}, element("summary"), strip));
    }
    const [summary, strip] = this.otherSeeds.firstChild.children;
    summary.textContent = sentence;
    for (const [place, [seed, works]] of seeds.entries()) {
      const { className, sign, word } = markOf(works);
      const title = `Seed ${seed}: ${word}`;
      Object.assign(strip.children[place], { className, title, textContent: `${seed} ${sign}` });
      if (this.host.server) strip.children[place].ariaLabel = title;
    }
  }

  /** @param {any} causes */
  showCauses({ headline, sentence, rows, untried }) {
    const chips = rows.map((/** @type {any} */ row) => {
      const properties = { className: row.helps ? "chip helps" : "chip" };
      const parts = [`${row.label}, `, element("b", {}, row.count)];
      return this.opener(row.link && { link: row.link }, properties, ...parts);
    });
    this.causes.replaceChildren(
      element("p", {}, element("b", {}, headline), ` ${sentence}`),
      element("div", { className: "chips" }, ...chips, element("small", {}, untried)),
    );
  }

  /** @type {(to: Destination | null, properties: object, ...parts: (Node | string)[]) => HTMLElement} */
  opener(to, properties, ...parts) {
    if (!to || !this.host.server) return element("span", properties, ...parts);
    return element("button", { ...properties, onclick: () => this.open(to) }, ...parts);
  }

  /** A step is one of the problem's own run, so the stage lets go of any pair. @param {Destination} to */
  open(to) {
    const { address } = this.host;
    if ("link" in to) return address.change(address.link.read(to.link).scenario);
    const cursor = {
      step: to.step,
      row: to.row ?? null,
      part: to.view === "l_sets" ? MEDIAN_PART : null,
    };
    address.change({ ...cursor, all_attempts: null, hold: null, anchor: null }, { page: to.view });
  }
}
