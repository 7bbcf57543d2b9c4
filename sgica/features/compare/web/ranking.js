// The ranking: a row for each method, a column for each problem, and a bar where they meet.

import { element } from "../../../drawing/web/dom.js";

/** @import { Host } from "../../../drawing/web/host.js" */
/** @import { Bar, Cell, Comparison, Method, Problem } from "./records.js" */

/** @type {Record<string, number[]>} across and down */
const GRID_MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const FOOTNOTE_SIGNS = "*†‡§";

export class Ranking {
  /** @type {Map<string, Bar>} */
  bars = new Map();
  /** @type {Map<HTMLElement, Cell>} */
  cells = new Map();
  /** @type {Method[]} from the top down */
  order = [];
  table = element("table", { role: "grid", ariaLabel: "Columns of A that each method finds" });

  /**
   * @param {Comparison} data @param {Host} host
   * @param {{open: (cell: Cell) => void, point: (cell: Cell | null) => void}} owner
   */
  constructor(data, host, owner) {
    this.data = data;
    this.owner = owner;
    host.onKey((event) => this.onKey(event));
  }

  /** @param {Bar} bar */
  add(bar) {
    this.bars.set(`${bar.method} ${bar.link}`, bar);
  }

  /** @param {Cell} cell */
  barAt({ problem, method }) {
    return this.bars.get(`${method.key} ${problem.link}`);
  }

  /** The first of those that found most. @param {Problem} problem */
  best(problem) {
    const share = (/** @type {Method} */ method) => this.barAt({ problem, method })?.share ?? 0;
    return this.order.reduce((best, method) => (share(method) > share(best) ? method : best));
  }

  /** @param {Cell} cell */
  sentenceAt(cell) {
    const { problem, method } = cell;
    const unknown = problem.onRequest.includes(method.key) ? this.data.offer : "Running…";
    return this.barAt(cell)?.sentence ?? `${method.name}: ${unknown}`;
  }

  /** By their shares of the examples. The rows hold still until all of those are known. */
  ranked() {
    const { methods, problems } = this.data;
    const total = (/** @type {Method} */ method) =>
      problems
        .slice(0, -1)
        .reduce((sum, problem) => sum + (this.barAt({ problem, method })?.share ?? Number.NaN), 0);
    if (methods.map(total).some(Number.isNaN)) return methods;
    return methods.toSorted((a, b) => +b.ours - +a.ours || total(b) - total(a));
  }

  /** @param {Comparison} data @param {Cell | null} opened */
  show(data, opened) {
    const isNew = data !== this.data;
    this.data = data;
    const order = this.ranked();
    if (isNew || order.some((method, row) => method !== this.order[row])) this.build(order);
    for (const [target, cell] of this.cells) {
      const bar = this.barAt(cell);
      const best = this.barAt({ ...cell, method: this.best(cell.problem) });
      const unknown = cell.problem.onRequest.includes(cell.method.key) ? "Run it" : "…";
      target.style.setProperty("--share", `${bar?.share ?? 0}`);
      target.classList.toggle("best", Boolean(bar?.share && bar.share === best?.share));
      target.ariaSelected = `${cell.problem === opened?.problem && cell.method === opened.method}`;
      target.getElementsByTagName("span")[0].textContent = bar?.label ?? unknown;
    }
  }

  /** @param {Method[]} order */
  build(order) {
    const { table, data } = this;
    this.order = order;
    this.cells.clear();
    const noted = data.problems.filter(({ footnote }) => footnote);
    const sign = (/** @type {Problem} */ problem) => FOOTNOTE_SIGNS[noted.indexOf(problem)] ?? "";
    const heads = data.problems.map((problem) => {
      const size = element("small", {}, problem.size);
      return element(
        "th",
        { scope: "col" },
        problem.title,
        element("span", {}, sign(problem)),
        size,
      );
    });
    const notes = noted.map((problem) =>
      element("small", {}, `${sign(problem)} ${problem.footnote}`),
    );
    const groups = [true, false].map((ours) => {
      const title = ours ? "This project" : "Standard";
      const name = element("th", { scope: "rowgroup", colSpan: 1 + heads.length }, title);
      const rows = order.filter((method) => method.ours === ours).map((each) => this.row(each));
      return element("tbody", {}, element("tr", { className: "group" }, name), ...rows);
    });
    const top = element("tr", {}, element("td"), ...heads);
    table.replaceChildren(element("caption", {}, ...notes), element("thead", {}, top), ...groups);
    table.querySelector("tbody td").tabIndex = 0;
  }

  /** @param {Method} method */
  row(method) {
    const targets = this.data.problems.map((problem) => {
      const cell = { problem, method };
      const target = element("td", { tabIndex: -1 }, element("div", {}, element("span")));
      target.dataset.bar = `${problem.key} ${method.key}`;
      target.onclick = () => this.owner.open(cell);
      target.onpointerenter = target.onfocus = () => this.owner.point(cell);
      target.onpointerleave = target.onblur = () => this.owner.point(null);
      // A click must not take the focus: the arrow keys would stop stepping.
      target.onmousedown = (/** @type {Event} */ event) => event.preventDefault();
      this.cells.set(target, cell);
      return target;
    });
    const what = element("small", {}, method.what);
    return element("tr", {}, element("th", { scope: "row" }, method.name, what), ...targets);
  }

  /** With the focus on a bar, the arrows go to its neighbours. @param {KeyboardEvent} event */
  onKey({ key, target }) {
    const targets = [...this.cells.keys()];
    const place = targets.indexOf(/** @type {HTMLElement} */ (target));
    if (place < 0) return false;
    if (key === "Enter" || key === " ") targets[place].click();
    else if (GRID_MOVES[key]) {
      const [across, down] = GRID_MOVES[key];
      targets[place + across + down * this.data.problems.length]?.focus();
    } else return false;
    return true;
  }
}
