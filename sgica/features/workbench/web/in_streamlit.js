// The workbench as a Streamlit component. A setup comes with each rerun, and the rest as a stream.

import { follow } from "../../../drawing/web/dom.js";
import { linkKey } from "./frames.js";
import { Workbench } from "./workbench.js";

class Mounted {
  /** @param {HTMLElement} root */
  constructor(root) {
    /** @type {any} */
    this.data = null;
    this.askedAt = 0;
    this.link = ""; // around which frames are prefetched
    this.following = "";
    this.stop = () => {};
    this.openStep = (/** @type {object} */ _request) => {};
    this.bench = new Workbench(root, {
      open: (request) => {
        if ("step" in request) this.openStep(request);
        else this.report(request);
      },
      explain: (box) => this.data.explanation && box.explainFrom(this.data.explanation),
    });
    this.lifetime = new AbortController();
    document.addEventListener("visibilitychange", () => this.listen(), this.lifetime);
  }

  /** @param {any} request */
  report(request) {
    this.askedAt = /** @type {any} */ (window).sgicaReport(request);
    // After a slider's release, the next frames need not wait for the rerun.
    if (request.link === this.bench.at) this.listen(request.link);
  }

  /** @param {any} data */
  update(data) {
    // The answer to an earlier request must not pull the sliders back.
    if (data.answered < this.askedAt) return;
    if (JSON.stringify(data) === JSON.stringify(this.data)) {
      this.bench.pictures.repaint(); // the theme may have changed
      return;
    }
    this.data = data;
    const frame = JSON.parse(data.setup.frame);
    this.bench.show({ ...data.setup, frame });
    this.listen(frame.link);
  }

  /** A browser allows six connections to a host, so a hidden tab holds none. */
  listen(link = this.link) {
    this.link = link;
    const query = new URLSearchParams({ link: linkKey(link) });
    const url = !document.hidden && this.data?.prefetch ? `${this.data.prefetch}?${query}` : "";
    if (url === this.following) return;
    this.stop();
    this.following = url;
    const { dataset } = this.bench.root;
    delete dataset.ahead;
    if (!url) return;
    this.stop = follow(
      url,
      (record) => this.bench.add(record, link),
      (problem) => {
        dataset.ahead = problem ? "broken" : "done";
        if (problem) this.bench.add({ problem }, link);
      },
    );
  }

  close() {
    this.stop();
    this.lifetime.abort();
    this.bench.close();
  }
}

/** @param {any} component */
export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".workbench-slot");
  root.mounted ??= new Mounted(root);
  root.mounted.openStep = (/** @type {object} */ request) => setTriggerValue("open", request);
  root.mounted.update(data);
  return () => {
    root.mounted?.close();
    root.mounted = null;
  };
}
