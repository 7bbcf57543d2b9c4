// The verdict on a run, the strip of other seeds, and the changes that were tried.
// Python writes every sentence: see views/verdict.py and views/explanation.py.

import { element, follow } from "../dom.js";

/** @type {Record<string, string>} */
const SIGNS = { success: "✓", close: "≈", failure: "✗", unknown: "" };

/** @param {boolean | null} works */
const markOf = (works) =>
  works === null
    ? { className: "untried", textContent: "·", title: "not tried" }
    : works
      ? { className: "works", textContent: "✓", title: "works" }
      : { className: "fails", textContent: "✗", title: "fails" };

export class VerdictBox {
  /**
   * Without `open`, nothing can be pressed.
   * @param {HTMLElement} root
   * @param {((request: {link?: string, step?: number}) => void)=} open
   */
  constructor(root, open) {
    this.root = root;
    this.open = open;
    this.stop = () => {};
    this.words = element("p", { className: "words", role: "status" });
    this.luck = element("div", { className: "luck" });
    this.causes = element("div", { className: "causes" });
    this.more = element("p", { className: "more" });
    root.classList.add("sgica-verdict");
    const top = element("div", { className: "top" }, this.words, this.luck);
    root.replaceChildren(top, this.causes, this.more);
  }

  /** Show a verdict, and forget what was known of the run before. @param {any} verdict */
  show({ level, headline, detail, doubts, pointer }) {
    this.stop();
    this.root.dataset.level = level;
    delete this.root.dataset.explained;
    const sign = element("span", { className: "sign", ariaHidden: "true" }, SIGNS[level]);
    this.words.replaceChildren(sign, element("b", {}, headline), ` ${detail} `);
    if (pointer) {
      const text = `${pointer.text}${this.open ? " →" : "."}`;
      this.words.append(this.opener({ step: pointer.step }, { className: "pointer" }, text));
    }
    if (doubts.length) {
      const title = element("summary", {}, `Doubts, from Σ and Â alone: ${doubts.length}`);
      const list = doubts.map((/** @type {string} */ doubt) => element("div", {}, doubt));
      this.words.append(element("details", { open: level === "unknown" }, title, ...list));
    }
    for (const part of [this.luck, this.causes, this.more]) part.replaceChildren();
  }

  /** Add what the experiments gave. @param {{luck?: any, causes?: any}} record */
  add({ luck, causes }) {
    if (luck) this.showLuck(luck);
    if (causes) this.showCauses(causes);
  }

  /** Fill in the experiments from the server, as they come. @param {string} url */
  explainFrom(url, presses = 0) {
    let offer = "";
    this.stop();
    this.more.replaceChildren(element("small", {}, "Running experiments…"));
    this.stop = follow(
      `${url}&presses=${presses}`,
      (record) => {
        offer = record.offer ?? "";
        this.add(record);
      },
      (problem) => {
        const onclick = () => this.explainFrom(url, problem ? presses : presses + 1);
        this.more.replaceChildren();
        if (problem) this.more.append(`The experiments stopped: ${problem}. `);
        if (problem || offer)
          this.more.append(element("button", { onclick }, offer || "Try again"));
        this.root.dataset.explained = "";
      },
    );
  }

  /** @param {{sentence: string, link: string, seeds: [number, boolean | null][]}} luck */
  showLuck({ sentence, link, seeds }) {
    const marks = seeds.map(([seed, works]) => {
      const query = new URLSearchParams(link);
      query.set("seed", `${seed}`);
      const mark = markOf(works);
      const title = `Seed ${seed}: ${mark.title}`;
      return this.opener({ link: `${query}` }, { ...mark, title, ariaLabel: title });
    });
    const strip = element("div", { className: "strip" }, ...marks);
    this.luck.replaceChildren(element("div", {}, sentence), strip);
  }

  /** @param {any} causes */
  showCauses({ headline, sentence, rows, untried }) {
    const chips = rows.map((/** @type {any} */ row) => {
      const marks = row.works.map((/** @type {boolean} */ it) => element("i", markOf(it)));
      const dots = element("span", { className: "dots", ariaHidden: "true" }, ...marks);
      const properties = { className: row.cause ? "chip cause" : "chip" };
      const parts = [`${row.label}, `, element("b", {}, row.count), dots];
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
