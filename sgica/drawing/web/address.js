// The address is the whole state: a page and a link. Widgets change it, and draw what it says.

import { textsOf } from "./link.js";

/** @import { Link, Texts, Values } from "./link.js" */

/**
 * @typedef {object} Place
 * @property {string} page
 * @property {Link} link
 *
 * @typedef {object} How
 * @property {boolean=} step  it replaces the history's entry. Any other gesture adds one
 * @property {boolean=} typed  Python reads the values as people write numbers
 * @property {string=} page  to go to
 *
 * @typedef {How & {values: Texts}} Change
 *
 * @typedef {"gesture" | "step" | "history" | "answer"} Cause
 *
 * @typedef {object} Keeper  Where a host keeps its address.
 * @property {() => Place} read
 * @property {(place: Place) => string} locate  gives its URL
 * @property {string=} inFrame  what a URL ends with when the page stands in another's frame
 * @property {((change: Change | null, before: Place) => void)=} tell  null stands for Back or Forward
 * @property {(() => void)=} written
 */

// Safari throws after 100 writes in 10 s, which Play would reach. So writes are rationed.
const WRITES_AT_ONCE = 40;
const MILLISECONDS_A_WRITE = 200;

/** @type {(place: Place, change: Change) => Place} */
export const placeAfter = ({ page, link }, change) => ({
  page: change.page ?? page,
  link: link.changed(change.values),
});

export class Address extends EventTarget {
  /** The latest link to a random A, to which a visitor returns from a drawn one. */
  randomQuery = "";
  writesLeft = WRITES_AT_ONCE;
  countedAt = 0;
  lateWrite = 0;

  /** @param {Keeper} keeper */
  constructor(keeper) {
    super();
    this.keeper = keeper;
    this.place = keeper.read();
    this.randomQuery = history.state?.randomQuery ?? "";
  }

  get link() {
    return this.place.link;
  }

  get page() {
    return this.place.page;
  }

  /** The values that lead back to it. Null if the visitor came with a drawn A. */
  get randomScenario() {
    return this.randomQuery ? this.link.read(this.randomQuery).scenario : null;
  }

  /** The URL that these values would lead to. @param {Values} values */
  urlWith(values, { framed = false } = {}) {
    const { page, link, keeper } = this;
    const ending = (framed && keeper.inFrame) || "";
    return new URL(keeper.locate({ page, link: link.with(values) }) + ending, location.href);
  }

  /** A gesture gives only what it changed. @param {Values} values @param {How} how */
  change(values, how = {}) {
    const before = this.place;
    const change = { ...how, values: textsOf(values) };
    const place = placeAfter(before, change);
    if (this.isAt(place)) return;
    this.go(place, !how.step);
    this.keeper.tell?.(change, before);
    this.announce(how.step ? "step" : "gesture");
  }

  /** For hosts: the visitor has gone Back or Forward. */
  reread() {
    const before = this.place;
    clearTimeout(this.lateWrite);
    this.lateWrite = 0;
    this.place = this.keeper.read();
    this.randomQuery = history.state?.randomQuery ?? this.randomQuery;
    this.keeper.tell?.(null, before);
    this.announce("history");
  }

  /** For hosts: Python's word, which may come of a gesture in one of Streamlit's own controls. */
  /** @param {Place} place @param {boolean} ofGesture */
  settle(place, ofGesture) {
    const moved = !this.isAt(place);
    this.go(place, ofGesture && moved);
    if (moved) this.announce(ofGesture ? "gesture" : "answer");
  }

  /** @param {Place} place */
  isAt({ page, link }) {
    return page === this.page && !link.differencesFrom(this.link).length;
  }

  /** @param {Cause} cause */
  announce(cause) {
    this.dispatchEvent(new CustomEvent("change", { detail: cause }));
  }

  /** @param {Place} place @param {boolean} asNewEntry */
  go(place, asNewEntry) {
    // The entry that is being left keeps its last step.
    if (asNewEntry && this.lateWrite) this.write("replaceState");
    this.place = place;
    if (!place.link.text("mixing") && !place.link.flag("own")) this.randomQuery = `${place.link}`;
    const regained = (performance.now() - this.countedAt) / MILLISECONDS_A_WRITE;
    this.writesLeft = Math.min(this.writesLeft + regained, WRITES_AT_ONCE);
    this.countedAt = performance.now();
    if (asNewEntry) this.write("pushState");
    else if (this.writesLeft >= 1) this.write("replaceState");
    else this.lateWrite ||= setTimeout(() => this.write("replaceState"), MILLISECONDS_A_WRITE);
  }

  /** @param {"pushState" | "replaceState"} how */
  write(how) {
    clearTimeout(this.lateWrite);
    this.lateWrite = 0;
    this.writesLeft -= 1;
    const state = { randomQuery: this.randomQuery };
    try {
      History.prototype[how].call(history, state, "", this.keeper.locate(this.place));
    } catch (error) {
      // A sandboxed frame may have no address of its own. The page then works without one.
      if (!(error instanceof DOMException && error.name === "SecurityError")) throw error;
    }
    this.keeper.written?.();
  }
}
