// Unmix as a Streamlit component. The signals and the link's stage come apart (see
// panel.py), so that a step sends no signal again.

import { inflated } from "../../../drawing/web/dom.js";
import { Unmix } from "./unmix.js";

const REST = 400; // milliseconds without a step before Python hears of the stage

/** @type {() => number | null} */
const linkedStage = () => JSON.parse(document.documentElement.dataset.sgicaStage ?? "null");

/** @param {any} root */
function startUnmix(root) {
  let timer = 0;
  /** Stages that Python has been told of, and has not yet sent back. @type {(number | null)[]} */
  let unanswered = [];
  // Every report holds all the controls, so that none is lost if a later one overtakes it.
  const report = () => {
    clearTimeout(timer);
    timer = 0;
    if (unmix.stage !== (unanswered.length ? unanswered.at(-1) : linkedStage())) {
      unanswered.push(unmix.stage);
    }
    root.send("controls", { ...unmix.controls.choice, stage: unmix.stage });
  };
  const unmix = new Unmix(root, report, () => {
    clearTimeout(timer);
    timer = setTimeout(report, REST);
  });
  const followLink = () => {
    const echo = unanswered.indexOf(linkedStage());
    unanswered = echo < 0 ? [] : unanswered.slice(echo + 1);
    if (echo < 0 && !timer && unmix.view) unmix.go(linkedStage());
  };
  addEventListener("sgica-stage", followLink, { signal: unmix.lifetime.signal });
  unmix.lifetime.signal.onabort = () => clearTimeout(timer);
  return unmix;
}

/** @param {any} component */
export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".unmix-slot");
  root.send = setTriggerValue;
  root.unmix ??= startUnmix(root);
  // A gzip stream ends with the checksum and the length of its content.
  const fingerprint = data.subarray(-8).join();
  if (root.fingerprint !== fingerprint) {
    root.fingerprint = fingerprint;
    const unpacked = inflated(data).json();
    unpacked.then(({ view, signals }) => {
      if (root.fingerprint !== fingerprint) return;
      root.unmix.show(view, signals, root.unmix.view ? root.unmix.stage : linkedStage());
    });
  }
  return () => {
    root.unmix?.close();
    root.unmix = root.fingerprint = undefined;
  };
}
