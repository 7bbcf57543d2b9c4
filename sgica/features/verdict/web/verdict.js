// The verdict on a run, where it went wrong, the changes that were tried, and other seeds.
// Python writes every sentence: see verdict.py, mechanism.py and explanation.py in views/.

import { element, follow } from "../../../drawing/web/dom.js";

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
  /**
   * Without `open`, nothing can be pressed.
   * @param {HTMLElement} root
   * @param {((request: object) => void)=} open
   */
  constructor(root, open) {
    this.root = root;
    this.open = open;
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
      if (this.open) this.mechanism.append(this.opener({ step, view, row }, {}, "Show me →"));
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
    this.stop = follow(
      `${url}&presses=${presses}`,
      (record) => {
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
      if (this.open) strip.children[place].ariaLabel = title;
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

  /** @type {(request: object | null, properties: object, ...parts: (Node | string)[]) => HTMLElement} */
  opener(request, properties, ...parts) {
    if (!request || !this.open) return element("span", properties, ...parts);
    return element("button", { ...properties, onclick: () => this.open?.(request) }, ...parts);
  }
}
