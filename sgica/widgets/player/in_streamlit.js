// The player as a Streamlit component. Python sends the recording once; after that only step
// numbers travel, in either direction.

import { Player } from "./player.js";
import { unpack } from "./recording.js";

const QUIET = 300; // milliseconds of rest before Python hears of the cursor
const SENDING = 150; // milliseconds in which a report has surely left

/** @type {WeakMap<Element, {fingerprint: string, close: () => void}>} */
const mounted = new WeakMap();

/** @type {(root: any, packed: Uint8Array, report: (step: number) => void, signal: AbortSignal) => Promise<void>} */
async function start(root, packed, report, signal) {
  const recording = await unpack(packed);
  if (signal.aborted) return;
  const shared = () => Number(document.documentElement.dataset.sgicaStep ?? 0);
  const player = new Player(root, recording, shared());
  root.player = player;

  /** Steps that Python has been told of, and has not yet sent back. @type {number[]} */
  let unanswered = [];
  let timer = 0;
  let reportedAt = -Infinity;
  const flush = () => {
    clearTimeout(timer);
    if (player.playing || player.step === (unanswered.at(-1) ?? shared())) return;
    unanswered.push(player.step);
    report(player.step);
    reportedAt = performance.now();
  };
  player.onRest = () => {
    clearTimeout(timer);
    timer = setTimeout(flush, QUIET);
  };
  const follow = () => {
    // The echo of an earlier report must not pull the player back.
    const echo = unanswered.indexOf(shared());
    unanswered = echo < 0 ? [] : unanswered.slice(echo + 1);
    if (echo < 0) player.go(shared());
  };
  // A click elsewhere may be about to open another page, which should open on this step.
  const leave = (/** @type {Event} */ event) => {
    if (event.composedPath().includes(root)) return;
    player.pause();
    flush();
  };
  // A report sent after the request for another page would cancel it, so a link waits its turn.
  const holdLink = (/** @type {MouseEvent} */ event) => {
    const link = /** @type {Element} */ (event.target).closest("a");
    if (!link || !event.isTrusted || event.ctrlKey || event.metaKey || event.shiftKey) return;
    leave(event);
    const wait = reportedAt + SENDING - performance.now();
    if (wait <= 0) return;
    event.preventDefault();
    event.stopPropagation();
    setTimeout(() => link.click(), wait);
  };
  addEventListener("click", holdLink, { signal, capture: true });
  addEventListener("sgica-step", follow, { signal });
  addEventListener("pointerdown", leave, { signal, capture: true });
  signal.onabort = () => {
    clearTimeout(timer);
    player.close();
  };
}

/** @param {any} component */
export default function ({ parentElement, data }) {
  const root = parentElement.querySelector(".sgica-player");
  // A gzip stream ends with the checksum and the length of its content.
  const fingerprint = data.subarray(-8).join();
  if (mounted.get(root)?.fingerprint === fingerprint) {
    root.player?.refit(); // the theme may have changed
  } else {
    mounted.get(root)?.close();
    const lifetime = new AbortController();
    mounted.set(root, { fingerprint, close: () => lifetime.abort() });
    start(root, data, (step) => /** @type {any} */ (window).sgicaReport({ step }), lifetime.signal);
  }
  return () => {
    mounted.get(root)?.close();
    mounted.delete(root);
  };
}
