// What a widget may ask of the page around it. A widget is one function, `mount(root, data, host)`.
// There are two hosts: ui/web/host.js for Streamlit, and site/web/host.js for static pages.

import { element } from "./dom.js";

/** @import { Address, Cause } from "./address.js" */
/** @import { Clicker, KeyListener } from "./clicker.js" */

/**
 * @typedef {object} Server  The Python behind a page.
 * @property {(message: unknown) => void} send  to the widget's `on_message`, in order with the address
 * @property {<Item>(route: string, onItem: (item: Item) => void, onEnd: (problem: string | null) => void) => () => void} follow
 *   a stream, until the function that it returns is called
 *
 * @typedef {object} Host  Every listener ends when the widget leaves the page.
 * @property {Address} address
 * @property {Server | null} server  null on a static page
 * @property {AbortSignal} signal  aborted when the widget leaves the page
 * @property {(listener: (cause: Cause) => void) => void} onAddress
 * @property {(listener: () => void) => void} onTheme
 * @property {(listener: KeyListener) => void} onKey  the keys that no control has a claim to
 * @property {(element: HTMLElement) => void} fillWindow  keeps `--top` at the element's place on the page
 * @property {(alone: boolean) => void} standAlone  hides the rest of the page, or shows it again
 * @property {((menu: any) => void)=} onSaveMenu  the player hears of a widget's menu, to show it as its own
 * @property {(src: string) => Promise<unknown>} plotly  the library, which is loaded once
 *
 * @typedef {object} Page  What a host's widgets share.
 * @property {Address} address
 * @property {Clicker} clicker
 * @property {EventTarget} theme  it sends "change"
 * @property {() => number} scrolled
 */

/**
 * @template Data
 * @typedef {(root: HTMLElement, data: Data, host: Host) => ((data: Data) => void) | void} Mount
 *   What it returns is given the data of each later rerun, if they differ.
 */

const SHARPNESS_LOOK_EVERY = 500; // milliseconds
const BEFORE_PLOTLY = 120; // milliseconds in which the charts in view can show their cells

/** @type {Promise<unknown> | null} */
let plotlyLoading = null;

/** Starting the library holds up the page for about a second, so it is done once, and late. */
/** @param {string} src */
function loadPlotly(src) {
  plotlyLoading ??= new Promise((onload, onerror) => {
    const script = element("script", { src, onload, onerror });
    setTimeout(() => document.head.append(script), BEFORE_PLOTLY);
  }).then(
    () => Reflect.get(window, "Plotly"),
    (error) => {
      plotlyLoading = null; // The next chart tries again.
      throw error;
    },
  );
  return plotlyLoading;
}

/** For hosts: while the page is printed, its theme is the light one. @param {EventTarget} theme */
export function printOnWhite(theme) {
  const turn = (/** @type {boolean} */ printing) => {
    document.documentElement.classList.toggle("on-paper", printing);
    theme.dispatchEvent(new Event("change"));
  };
  addEventListener("beforeprint", () => turn(true));
  addEventListener("afterprint", () => turn(false));
  matchMedia("print").addEventListener("change", ({ matches }) => turn(matches));
}

/** For hosts: on a sharper screen, every canvas has to be painted again. @param {EventTarget} theme */
export function followSharpness(theme) {
  let sharpness = devicePixelRatio;
  // Not every way of changing it sends an event.
  setInterval(() => {
    if (sharpness !== devicePixelRatio) theme.dispatchEvent(new Event("change"));
    sharpness = devicePixelRatio;
  }, SHARPNESS_LOOK_EVERY);
}

/** @type {(page: Page, server: Server | null, signal: AbortSignal) => Host} */
export function hostOn({ address, clicker, theme, scrolled }, server, signal) {
  const standAlone = (/** @type {boolean} */ alone) =>
    void document.documentElement.classList.toggle("one-widget", alone);
  let isAlone = false;
  signal.addEventListener("abort", () => isAlone && standAlone(false));
  return {
    address,
    server,
    signal,
    plotly: loadPlotly,
    standAlone(alone) {
      if (alone !== isAlone) standAlone(alone);
      isAlone = alone;
    },
    onAddress(listener) {
      const hear = (/** @type {Event} */ event) =>
        listener(/** @type {CustomEvent<Cause>} */ (event).detail);
      address.addEventListener("change", hear, { signal });
    },
    onTheme: (listener) => theme.addEventListener("change", listener, { signal }),
    onKey: (listener) => clicker.listen(listener, signal),
    fillWindow(target) {
      const measure = () => {
        if (getComputedStyle(target).position === "fixed") return;
        const top = Math.round(target.getBoundingClientRect().top + scrolled());
        target.style.setProperty("--top", `${top}px`);
      };
      // Whatever comes or goes above it changes the size of something that holds both.
      const resizes = new ResizeObserver(() => requestAnimationFrame(measure));
      for (let around = target.parentElement; around; around = around.parentElement)
        resizes.observe(around);
      signal.addEventListener("abort", () => resizes.disconnect());
      measure();
    },
  };
}
