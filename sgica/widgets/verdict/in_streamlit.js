// The verdict as a Streamlit component.

import { VerdictBox } from "./verdict.js";

/** @param {any} component */
export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".verdict-slot");
  root.send = setTriggerValue;
  root.box ??= new VerdictBox(root, (request) => root.send("open", request));
  // A rerun for another reason must not start the experiments again.
  if (root.shown !== JSON.stringify(data)) {
    root.shown = JSON.stringify(data);
    root.box.show(data.verdict);
    root.box.add(data.known);
    if (data.stream) root.box.explainFrom(data.stream);
  }
  return () => root.box.stop();
}
