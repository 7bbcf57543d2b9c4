// The stage as a Streamlit component.
//
// Pointing, stepping and going from view to view cost no rerun: the stage writes the address
// itself. Python hears where it stands just before anything else on the page is used.

import { follow } from "../../../drawing/web/dom.js";
import { linkValues, pathTo, stateIn, viewAt } from "./address.js";
import { openingStep } from "./recording/facts.js";
import { unpack } from "./recording/recording.js";
import { Stage } from "./stage.js";
import { VIEW_NAMES } from "./views/views.js";

const SENDING = 150; // milliseconds in which a report has surely left
const NAVIGATION = '[data-testid="stTopNavLink"], [data-testid="stSidebarNavLink"]';
const shell = /** @type {any} */ (window);

class MountedStage {
  /** @type {any} what panel.py last sent */
  data = null;
  /** @type {{checksum: string, recording: import("./recording/recording.js").Recording} | null} */
  unpacked = null;
  checksum = "";
  known = ""; // where Python takes the stage to stand
  reportedAt = -Infinity;
  reportedView = "";
  askedAt = 0;
  trialsUrl = "";
  stopTrials = () => {};

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.stage = new Stage(root, {
      request: (request) => this.report(request),
      rest: () => this.rest(),
      trials: (attempt, state, add) => this.fetchTrials(attempt, state, add),
    });
    const { signal } = this.stage.lifetime;
    addEventListener("sgica-stage-data", () => this.update(), { signal });
    addEventListener("sgica-open", (event) => this.openStep(event), { signal });
    addEventListener("popstate", () => this.followAddress(), { signal });
    addEventListener("click", (event) => this.onLink(event), { signal, capture: true });
    for (const name of ["pointerdown", "focusin"]) {
      addEventListener(name, (event) => this.leave(event), { signal, capture: true });
    }
    new ResizeObserver(() => this.fillScreen()).observe(
      root.closest('[data-testid="stVerticalBlock"]') ?? root,
    );
  }

  /** The stage reaches to the foot of the window, from wherever it begins. */
  fillScreen() {
    if (this.stage.controls.presenting) return;
    const scrolled = this.root.closest('[data-testid="stMain"]')?.scrollTop ?? 0;
    this.root.style.setProperty(
      "--top",
      `${Math.round(this.root.getBoundingClientRect().top + scrolled)}px`,
    );
  }

  /** @param {Uint8Array} packed */
  async receive(packed) {
    // A gzip stream ends with the checksum and the length of its content.
    const checksum = packed.subarray(-8).join();
    if (checksum === this.checksum) return this.stage.refit(); // the theme may have changed
    this.checksum = checksum;
    const recording = await unpack(packed);
    if (checksum === this.checksum) this.unpacked = { checksum, recording };
    this.update();
  }

  /** The recording and the rest travel apart, so that a small change does not resend the first. */
  update() {
    const [{ stage, unpacked }, data, before] = [this, shell.sgicaStageData, this.data];
    if (!unpacked || data?.checksum !== unpacked.checksum || stage.lifetime.signal.aborted) return;
    // The answer to an earlier request must not pull the sliders back.
    if (data.answered < this.askedAt) return;
    this.data = data;
    this.fillScreen();
    this.root.dataset.embed = data.embed;
    stage.controls.actions = data.actions;
    const example = data.example && {
      label: data.example.label,
      open: () => this.report({ link: data.example.link }),
    };
    stage.controls.dials.offer(data.sliders, data.note, example);

    const query = new URLSearchParams(data.cursor);
    const state = { ...stateIn(query), ...data.state };
    const same = (/** @type {string} */ name) =>
      JSON.stringify(data[name]) === JSON.stringify(before?.[name]);
    const opened = !["checksum", "rules", "state", "trials"].every(same);
    if (opened) {
      const stays =
        stage.run && data.embed === "page" && (same("view") || data.view === this.reportedView);
      stage.load(
        unpacked.recording,
        { ...state, view: stays ? stage.state.view : data.view },
        data.rules,
      );
      this.trialsUrl = "";
    } else if (data.answered === before.answered && !(same("cursor") && same("view"))) {
      stage.change({ ...state, step: state.step ?? stage.state.step, view: data.view });
    }
    if (opened || !before) this.known = this.standing();
    stage.refit();
    this.showAddress();
  }

  standing() {
    const { state } = this.stage;
    return JSON.stringify({ view: state.view, cursor: linkValues(state) });
  }

  /** @param {object} request */
  report(request = {}) {
    const ofPage = this.data?.embed === "page";
    this.known = this.standing();
    this.reportedView = this.stage.state.view;
    const deciding = Boolean(this.stage.rules.decision);
    this.askedAt = shell.sgicaReport({
      ...(ofPage ? JSON.parse(this.known) : { deciding }),
      ...request,
    });
    this.reportedAt = performance.now();
  }

  flush() {
    if (this.data?.embed === "page" && this.standing() !== this.known) this.report();
  }

  rest() {
    this.showAddress();
    if (this.data.followed) this.flush();
  }

  /** @param {Event} event */
  leave(event) {
    const link = /** @type {Element} */ (event.target).closest?.("a");
    if (!this.data || event.composedPath().includes(this.root) || (link && viewAt(link.pathname)))
      return;
    if (this.stage.player.playing) this.stage.player.toggle();
    this.flush();
  }

  /** @param {MouseEvent} event */
  onLink(event) {
    const link = /** @type {Element} */ (event.target).closest("a");
    if (!link || link.origin !== location.origin || this.data?.embed !== "page") return;
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    const view = viewAt(link.pathname);
    if (!view) this.leave(event);
    // A report sent after the request for another page would cancel it, so a link waits its turn.
    const wait = this.reportedAt + SENDING - performance.now();
    if (!view && (wait <= 0 || !event.isTrusted)) return;
    event.preventDefault();
    event.stopPropagation();
    if (!view) return void setTimeout(() => link.click(), wait);
    this.showAddress();
    this.stage.controls.open(view);
    this.showAddress(view !== viewAt(location.pathname));
    if (event.detail) link.blur();
    if (link.closest('[data-testid="stSidebar"]')) shell.sgicaCloseSidebar();
  }

  /** An address with the stage's view and cursor. The shell passes Streamlit's through this too. */
  /** @param {URL} url */
  withCursor(url) {
    if (!viewAt(url.pathname) || !url.searchParams.has("v") || this.data?.embed !== "page")
      return url;
    const { state } = this.stage;
    url.pathname = pathTo(url.pathname, state.view);
    for (const [name, value] of Object.entries({
      ...linkValues(state),
      v: url.searchParams.get("v"),
    })) {
      url.searchParams.delete(name);
      if (value !== null) url.searchParams.set(name, value);
    }
    return url;
  }

  showAddress(asNewEntry = false) {
    if (this.data?.embed !== "page" || !viewAt(location.pathname)) return;
    const url = this.withCursor(new URL(location.href));
    shell.sgicaAddress = (/** @type {URL} */ other) => this.withCursor(other);
    if (asNewEntry) History.prototype.pushState.call(history, {}, "", url);
    else if (url.href !== location.href) history.replaceState(history.state, "", url);
    const { view } = this.stage.state;
    document.title = `${VIEW_NAMES[view]} · sgica`;
    document.documentElement.dataset.view = view;
    for (const link of /** @type {NodeListOf<HTMLAnchorElement>} */ (
      document.querySelectorAll(NAVIGATION)
    )) {
      if (viewAt(link.pathname)) link.ariaCurrent = viewAt(link.pathname) === view ? "page" : null;
    }
  }

  /** @param {any} event  from the verdict */
  openStep(event) {
    const { step, view, row } = event.detail;
    if (step === undefined || this.data?.embed !== "page") return;
    event.preventDefault();
    this.stage.change({ step, view, row });
    this.root.closest('[data-testid="stMain"]')?.scrollTo(0, 0);
  }

  /** Back and Forward. */
  followAddress() {
    const view = viewAt(location.pathname);
    if (!view || this.data?.embed !== "page") return;
    const state = stateIn(new URLSearchParams(location.search));
    const { run } = this.stage;
    this.stage.change({
      ...state,
      view,
      step: Math.min(state.step ?? openingStep(run, view), run.lastStep),
    });
    this.reportedView = view;
  }

  /** @type {NonNullable<import("./stage.js").Host["trials"]>} */
  fetchTrials(attempt, state, add) {
    const { try_c, try_eps } = linkValues(state);
    const query = new URLSearchParams({
      attempt: `${attempt}`,
      ...(try_c && { try_c }),
      ...(try_eps && { try_eps }),
    });
    const url = `${this.data.trials}&${query}`;
    if (url === this.trialsUrl) return;
    this.stopTrials();
    this.trialsUrl = url;
    delete this.root.dataset.trials;
    this.stopTrials = follow(url, add, (problem) => {
      this.root.dataset.trials = problem ? "broken" : "done";
      if (problem) this.trialsUrl = ""; // the next change asks again
    });
  }

  close() {
    this.stopTrials();
    this.stage.close();
    shell.sgicaAddress = null;
    delete document.documentElement.dataset.view;
  }
}

/** @param {any} component */
export default function ({ parentElement, data }) {
  const root = parentElement.querySelector(".sgica-stage");
  root.mounted ??= new MountedStage(root);
  root.stage = root.mounted.stage;
  root.mounted.receive(data);
  return () => {
    root.mounted?.close();
    root.mounted = null;
  };
}
