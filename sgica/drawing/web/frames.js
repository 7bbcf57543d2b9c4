// The frames that a widget has at hand, by the keys of their links, and the stream that brings more.
// Home and the stage both draw from these under a slider. See features/stage/prefetch.py.

/** @import { Host } from "./host.js" */
/** @import { Slider, SliderRecord } from "./slider.js" */

/**
 * @template Packed
 * @typedef {object} Prefetched  One record of the stream.
 * @property {Packed=} frame
 * @property {Record<string, string[]>=} slow  the stops of each slider whose runs took too long
 * @property {Record<string, object>=} curves
 * @property {{after: string | null, sentence: string}=} overlap
 * @property {string=} newHold
 * @property {string=} problem
 */

const LULL = 50; // milliseconds

/** @template Packed, Frame */
export class Frames {
  /** @type {Map<string, Frame>} */
  ready = new Map();
  /** @type {Set<string>} */
  unpacking = new Set();
  wanted = "";
  following = "";
  stop = () => {};
  tallying = 0;
  /** @type {(record: Prefetched<Packed>) => void} */
  onRecord = () => {};

  /**
   * @param {HTMLElement} root  its `data-ahead` says when the stream has ended
   * @param {Host} host
   * @param {(packed: Packed) => Promise<Frame>} unpack
   * @param {() => void} onFrame
   */
  constructor(root, host, unpack, onFrame) {
    this.root = root;
    this.host = host;
    this.unpack = unpack;
    this.onFrame = onFrame;
    document.addEventListener("visibilitychange", () => this.connect(), { signal: host.signal });
  }

  /** @param {string} key */
  get(key) {
    return this.ready.get(key);
  }

  /** @param {string} key @param {Frame} frame */
  put(key, frame) {
    this.ready.set(key, frame);
  }

  /** A frame that is there already stays. @param {string} key @param {Packed} packed */
  async add(key, packed) {
    if (this.ready.has(key) || this.unpacking.has(key)) return;
    this.unpacking.add(key);
    const frame = await this.unpack(packed);
    this.unpacking.delete(key);
    if (!this.ready.has(key)) this.ready.set(key, frame);
    if (!this.host.signal.aborted) this.onFrame();
  }

  /** @param {string[]} keys */
  keepOnly(keys) {
    for (const key of this.ready.keys()) if (!keys.includes(key)) this.ready.delete(key);
  }

  /** Note on each slider which of its stops have their frames. Tests and benchmarks wait for that. */
  /** @type {(sliders: Iterable<Slider>, areReady: (slider: SliderRecord) => boolean[]) => void} */
  showReady(sliders, areReady) {
    const all = [...sliders];
    clearTimeout(this.tallying);
    // It waits for a lull, since it is too slow to do for every frame.
    this.tallying = setTimeout(() => {
      if (all.some((slider) => slider.moving)) return;
      for (const { range, record } of all)
        range.dataset.ready = areReady(record).map(Number).join("");
    }, LULL);
  }

  /** Follow this route in place of the last. If it breaks off, the last record is the `problem`. */
  /** @param {string} route @param {(record: Prefetched<Packed>) => void} onRecord */
  listen(route, onRecord) {
    this.wanted = route;
    this.onRecord = onRecord;
    this.connect();
  }

  /** A hidden tab asks for no frames, since nobody can move its sliders. */
  connect() {
    const route = document.hidden ? "" : this.wanted;
    const { server } = this.host;
    if (route === this.following || !server) return;
    this.stop();
    this.following = route;
    delete this.root.dataset.ahead;
    if (!route) return;
    const onEnd = (/** @type {string | null} */ problem) => {
      this.root.dataset.ahead = problem ? "broken" : "done";
      if (problem) this.onRecord({ problem });
    };
    this.stop = server.follow(
      route,
      (/** @type {Prefetched<Packed>} */ record) => this.onRecord(record),
      onEnd,
    );
  }
}
