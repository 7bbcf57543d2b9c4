// The verdict as a Streamlit component.

import { VerdictBox } from "./verdict.js";

/** @param {any} component */
export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".verdict-slot");
  root.send = setTriggerValue;
  root.box ??= new VerdictBox(root, (request) => {
    // A stage on the same page goes to a step by itself.
    const event = new CustomEvent("sgica-open", { detail: request, cancelable: true });
    if (dispatchEvent(event)) root.send("open", request);
  });
  // A rerun for another reason must not start the experiments again.
  if (root.shown !== JSON.stringify(data)) {
    root.shown = JSON.stringify(data);
    root.box.show(data.verdict);
    if (data.stream) root.box.explainFrom(data.stream);
  }
  return () => root.box.stop();
}
