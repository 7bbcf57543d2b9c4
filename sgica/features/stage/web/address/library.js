// The recordings that the stage has at hand, and those that it asks the server for.

import { bytesOf } from "../../../../drawing/web/dom.js";
import { Frames } from "../../../../drawing/web/frames.js";
import { unpack } from "../recording/recording.js";
import { Run } from "../recording/run.js";
import { frameKey, frameQuery, heldIndex } from "./what_if.js";

/** @import { Host } from "../../../../drawing/web/host.js" */
/** @import { Link } from "../../../../drawing/web/link.js" */
/** @import { Trials } from "../recording/facts.js" */

/**
 * @typedef {object} PackedFrame  As holding.py writes it.
 * @property {string} link
 * @property {boolean} whole  the run goes on to its end, and does not stop after the held attempt
 * @property {number | null} held  the index of that attempt, if the run makes it
 * @property {string} remark  a sentence on what has become of the held pair
 * @property {{r: number, s: number, theta: number, n: string} | null} setting
 * @property {string=} name  what to call it beside a pinned run, if its link cannot say
 * @property {string=} recording  in base64, unless it is given separately as bytes
 * @property {Trials[]=} trials  of c and ε, for the first attempts
 *
 * @typedef {Omit<PackedFrame, "trials"> & {run: Run, trials: Map<number, Trials>}} Frame
 */

/** @type {(packed: PackedFrame, bytes?: Uint8Array) => Promise<Frame>} */
export async function unpackedFrame({ recording = "", trials = [], ...rest }, bytes) {
  const run = new Run(await unpack(bytes ?? bytesOf(recording)));
  if (rest.setting)
    Object.assign(run, { setting: { ...rest.setting, n: Number(rest.setting.n) || Infinity } });
  return { ...rest, run, trials: new Map(trials.entries()) };
}

export class Library {
  /** The route of the server's recordings. */
  route = "";
  fetching = false;
  /** @type {Map<string, string>} why a run could not be had, by its key */
  problems = new Map();
  /** For each slider, the values whose runs took too long. @type {Record<string, string[]>} */
  slow = {};
  /** The pair to hold, if moving a slider replaces A by a new one. */
  newHold = "";

  /** @param {HTMLElement} root @param {Host} host @param {() => void} onFrame */
  constructor(root, host, onFrame) {
    this.host = host;
    this.onFrame = onFrame;
    /** @type {Frames<PackedFrame, Frame>} */
    this.frames = new Frames(root, host, unpackedFrame, onFrame);
  }

  /** @param {PackedFrame} packed */
  keyOf(packed) {
    return frameKey(this.host.address.link.read(packed.link));
  }

  /** @param {PackedFrame} packed */
  add(packed) {
    return this.frames.add(this.keyOf(packed), packed);
  }

  /**
   * The recording for a link, or null. A run without `hold` serves too, if it reaches the held pair
   * by itself.
   * @type {(link: Link) => Frame | null}
   */
  find(link) {
    const exact = this.frames.get(frameKey(link));
    const own = this.frames.get(frameKey(link.with({ hold: null })));
    if (exact?.whole || !own) return exact ?? null;
    const held = heldIndex(own.run, link.text("hold"));
    return held < 0 ? (exact ?? null) : { ...own, held, remark: exact?.remark ?? "" };
  }

  /** Asks for the runs at every position of each slider, starting from this link. */
  /** @param {Link} link */
  prefetch(link, whole = false) {
    const query = new URLSearchParams({ link: frameQuery(link), ...(whole && { whole: "1" }) });
    const route = `${this.route}?${query}`;
    if (route === this.frames.wanted) return;
    this.slow = {};
    this.newHold = "";
    this.problems.clear();
    this.frames.listen(route, ({ frame, slow, newHold }) => {
      if (frame) this.add(frame);
      for (const [name, values] of Object.entries(slow ?? {}))
        this.slow[name] = [...(this.slow[name] ?? []), ...values];
      if (newHold) this.newHold = newHold;
      if (!frame) this.onFrame();
    });
  }

  /**
   * Asks for the first of these runs that is missing. Only one is fetched at a time, so that a drag
   * never waits for runs that it has already passed.
   * @param {Link[]} links  the most urgent first
   */
  fetch(links, whole = false) {
    const isLacking = (/** @type {Link} */ link) => {
      const found = this.find(link);
      return (!found || (whole && !found.whole)) && !this.problems.has(frameKey(link));
    };
    const link = links.find(isLacking);
    const { server } = this.host;
    if (!link || !server || !this.route || this.fetching) return;
    this.fetching = true;
    const key = frameKey(link);
    let adding = Promise.resolve();
    const put = async (/** @type {PackedFrame} */ packed) => {
      const frame = await unpackedFrame(packed);
      if (this.frames.get(key)?.whole) return;
      this.frames.put(key, frame);
      this.onFrame();
    };
    const query = new URLSearchParams({ link: frameQuery(link), only: "1" });
    if (whole) query.set("whole", "1");
    server.follow(
      `${this.route}?${query}`,
      (/** @type {{frame: PackedFrame}} */ { frame }) => {
        adding = adding.then(() => put(frame));
      },
      async (problem) => {
        await adding;
        this.fetching = false;
        if (problem) this.problems.set(key, problem);
        this.onFrame();
      },
    );
  }
}
