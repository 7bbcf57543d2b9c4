// The row of four pictures, and the line under it that says what is pointed at.

import { element } from "../../../drawing/web/dom.js";
import { Picture, STATUS_SIGNS } from "./picture.js";
import { pointAtCovariance, pointAtMixing } from "./pointing.js";
import { SharingKey } from "./sharing.js";

/** @import { Cell } from "./picture.js" */

/** @type {Record<string, string>} */
const STATUS_WORDS = {
  found: "found",
  missed: "missed",
  spurious: "spurious",
  uncounted: "too short to count",
};

const POINT = "Point at Σ or A for the arithmetic.";

export class Pictures {
  /** @param {(bySharing: boolean) => void} onColour */
  constructor(onColour) {
    this.truth = new Picture("truth");
    this.covariance = new Picture("covariance");
    this.all = [this.truth, this.covariance, new Picture("estimate"), new Picture("error")];
    /** @type {any} */
    this.frame = null;
    this.sorted = true;
    this.bySharing = false;
    this.sharing = new SharingKey(onColour);
    this.covariance.foot.append(this.sharing.root);
    this.absent = element("p", { className: "absent" });
    this.row = element("div", { className: "pictures" }, this.absent);
    this.row.append(...this.all.map((picture) => picture.root));
    this.reading = element("span");
    this.statuses = element("span", { className: "statuses" });
    this.foot = element("div", { className: "reading" }, this.reading, this.statuses);
    for (const picture of this.all) {
      const point = (/** @type {MouseEvent} */ event) => this.point(picture, picture.cellAt(event));
      picture.canvas.addEventListener("pointermove", point);
      picture.canvas.addEventListener("pointerdown", point);
      picture.canvas.addEventListener("pointerleave", (/** @type {PointerEvent} */ event) => {
        if (event.pointerType !== "touch") this.point(picture, null);
      });
    }
    this.resizing = new ResizeObserver(() => this.repaint());
    this.resizing.observe(this.row);
  }

  /** @param {any} frame @param {{sorted: boolean, bySharing: boolean}} look */
  show(frame, { sorted, bySharing }) {
    if (frame === this.frame && sorted === this.sorted && bySharing === this.bySharing) return;
    this.sorted = sorted;
    this.bySharing = this.sharing.box.checked = bySharing;
    const { link, pictures, statuses, labels, order, pairs } = frame;
    this.frame = frame;
    this.sharing.show(pairs);
    this.covariance.key.hidden = this.sharing.on;
    /** @type {number[]} */
    const places = [];
    for (const [place, i] of order.entries()) places[i] = place;
    // Rows that share a pixel have been pooled in their own order.
    const rank =
      this.sorted && link && pictures.covariance.pooled[0] === order.length ? places : null;
    for (const picture of this.all) {
      const judged = picture.name === "estimate" || picture.name === "error";
      picture.show(pictures[picture.name], {
        labels,
        rank,
        statuses: judged ? statuses : [],
        sharing: picture === this.covariance && this.sharing.on,
      });
    }
    const counts = Object.entries(STATUS_WORDS).flatMap(([status, word]) => {
      const count = statuses.filter((/** @type {string} */ each) => each === status).length;
      const sign = element("i", { style: `background: var(--${status})` }, STATUS_SIGNS[status]);
      return count && statuses.some((/** @type {string} */ each) => each !== "found")
        ? [element("span", {}, sign, ` ${count} ${word}`)]
        : [];
    });
    this.statuses.replaceChildren(...counts);
    this.point(this.truth, null); // which paints the first two
    for (const picture of this.all.slice(2)) picture.paint();
    if (link) this.row.dataset.shown = link;
    else delete this.row.dataset.shown;
  }

  /** @param {Cell | null} cell the entry of A that stays ringed while A is drawn on */
  select(cell) {
    if (cell === this.truth.selected) return;
    this.truth.selected = cell;
    this.truth.paint();
  }

  repaint() {
    for (const picture of this.all) picture.paint();
  }

  /** @param {Picture} picture @param {Cell | null} cell */
  point(picture, cell) {
    const A = this.truth.record?.values;
    const read = { truth: pointAtMixing, covariance: pointAtCovariance }[picture.name];
    const pointing = A && cell && read ? read(A, cell, this.frame.correlated) : null;
    const resting = this.frame?.reading || (A ? POINT : "");
    this.reading.textContent = pointing?.sentence ?? (cell ? this.placeOf(picture, cell) : resting);
    // At rest, the pair at which a failed run went wrong.
    const { pair, attempt } = this.frame?.verdict.mechanism ?? {};
    this.truth.paint(pointing?.truth ?? { rows: pair ?? [] });
    this.covariance.paint(pointing?.covariance ?? { ring: pair, label: `attempt ${attempt}` });
  }

  /** @param {Picture} picture @param {Cell} cell */
  placeOf(picture, [i, j]) {
    const name = (/** @type {number} */ index) => this.frame.labels?.[index] ?? index;
    const place = `Row ${name(i)}, column ${picture === this.covariance ? name(j) : j}`;
    const value = picture.record.values?.[i][j];
    return value === undefined ? `${place}.` : `${place}: ${`${value}`.replace("-", "−")}.`;
  }
}
