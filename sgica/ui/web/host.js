// The host inside Streamlit, and the only script that knows Streamlit's components, DOM and history.
//
// The browser writes the address at once, and numbers each change. Python hears the changes in
// order, and answers with the address that it has reached: see ui/address.py. The changes that it
// has not heard yet are then laid over that answer, so a late answer undoes nothing.

import { Address, placeAfter } from "../../drawing/web/address.js";
import { Clicker } from "../../drawing/web/clicker.js";
import { followSharpness, hostOn, printOnWhite } from "../../drawing/web/host.js";
import { Link } from "../../drawing/web/link.js";
import { Streams } from "./streams.js";

/** @import { Change, Place } from "../../drawing/web/address.js" */
/** @import { Mount, Page, Server } from "../../drawing/web/host.js" */
/** @import { LinkTable, Texts } from "../../drawing/web/link.js" */

/**
 * @template Data
 * @typedef {object} Component  What Streamlit gives a component, at each rerun that changes it.
 * @property {HTMLElement} parentElement
 * @property {Data} data
 * @property {(name: string, value: unknown) => void} setStateValue
 */

/**
 * @typedef {object} Setup
 * @property {LinkTable} table
 * @property {Record<string, {title: string, entering: Texts, leaving: Texts}>} pages
 *
 * @typedef {object} Answer
 * @property {string} session
 * @property {number} serial  it grows with each new answer
 * @property {number} heard  the number of the last change that it includes
 * @property {number} gestures  so many were made in Streamlit's own controls
 * @property {string} page
 * @property {string} query
 *
 * @typedef {object} Envelope  What ui/components.py sends to a widget.
 * @property {string} key
 * @property {string[]} follows  the parameters and the pages for which the widget needs no rerun
 * @property {object} data
 *
 * @typedef {Change & {number: number, open?: string, to?: string, message?: unknown}} Numbered
 *
 * @typedef {object} Widget
 * @property {string} fingerprint  of its data
 * @property {string[]} follows
 * @property {((data: object) => void) | void} update
 * @property {AbortController} lifetime
 */

const HOME = "home";
const NAVIGATION =
  '[data-testid="stTopNavLink"], [data-testid="stTopNavDropdownLink"], [data-testid="stSidebarNavLink"]';
const OPEN_MENU = '[role="menu"], [role="listbox"], [data-testid="stTopNavPopover"]';
const CONNECTION = "data-test-connection-state";
const STREAMLITS_OWN = ["embed", "embed_options"];
const STEPS_AT_REST = 150; // milliseconds without a step, after which Python hears of them
const MOST_UNSENT = 40; // changes

/** @type {(testId: string) => HTMLElement | null} */
const streamlits = (testId) => document.querySelector(`[data-testid="${testId}"]`);

class StreamlitHost {
  /** @type {Numbered[]} the changes that no answer has included yet */
  unheard = [];
  numbered = 0;
  sent = 0;
  sending = 0;
  /** @type {Answer | null} */
  answer = null;
  /** @type {Map<HTMLElement, Widget>} */
  widgets = new Map();
  theme = new EventTarget();
  streams = new Streams();

  /** @param {Component<null>} shell @param {Setup} setup */
  constructor(shell, setup) {
    this.shell = shell;
    this.setup = setup;
    this.folder = location.pathname.replace(/[^/]*$/, "");
    this.address = new Address({
      read: () => this.placeInBar(),
      locate: (place) => this.urlOf(place),
      inFrame: "&embed=true",
      tell: (change, before) => this.queue(change, before),
      written: () => this.showPlace(),
    });
    /** @type {Page} */
    this.page = {
      address: this.address,
      clicker: new Clicker(() => Boolean(document.querySelector(OPEN_MENU)?.checkVisibility())),
      theme: this.theme,
      scrolled: () => streamlits("stMain")?.scrollTop ?? 0,
    };
    this.takeOverHistory();
    this.watchConnection();
    printOnWhite(this.theme);
    followSharpness(this.theme);
    // Python must know where the widgets stand before one of Streamlit's own controls is used.
    for (const name of ["pointerdown", "focusin"])
      addEventListener(name, (event) => this.isOurs(event) || this.send(), { capture: true });
  }

  /** Streamlit is kept from writing the history. Python changes the page when it hears. */
  takeOverHistory() {
    const undo = () => void setTimeout(() => this.showPlace());
    Object.assign(history, { pushState: undo, replaceState: undo });
    addEventListener("click", (event) => this.onClick(event), { capture: true });
    // A menu is made when it opens, and Streamlit marks in it the last page that Python ran.
    addEventListener("focusin", ({ target }) => {
      if (target instanceof Element && target.closest(OPEN_MENU)) this.showPlace();
    });
    addEventListener("popstate", () => {
      this.address.reread();
      this.showPlace();
    });
  }

  /** A server that was restarted has forgotten this visitor, so it is told the whole address. */
  watchConnection() {
    const app = streamlits("stApp");
    const tellAgain = () => this.connected && this.queue(null, null);
    if (app) new MutationObserver(tellAgain).observe(app, { attributeFilter: [CONNECTION] });
  }

  get connected() {
    return (streamlits("stApp")?.getAttribute(CONNECTION) ?? "CONNECTED") === "CONNECTED";
  }

  /** @param {string} path */
  pageAt(path) {
    const name = path.startsWith(this.folder) && (path.slice(this.folder.length) || HOME);
    return name && Object.hasOwn(this.setup.pages, name) ? name : null;
  }

  placeInBar() {
    const link = new Link(this.setup.table).under(location.search);
    return { page: this.pageAt(location.pathname) ?? HOME, link };
  }

  /** @param {Place} place */
  urlOf({ page, link }) {
    const own = [...new URLSearchParams(location.search)].filter(([name]) =>
      STREAMLITS_OWN.includes(name),
    );
    const query = [`${link}`, `${new URLSearchParams(own)}`].filter(Boolean).join("&");
    return `${this.folder}${page === HOME ? "" : page}?${query}`;
  }

  /** In the title, in the navigation, and in the address of a page that has the app in a frame. */
  showPlace() {
    const { page, link } = this.address;
    document.title = `${this.setup.pages[page].title} · sgica`;
    for (const item of document.querySelectorAll(NAVIGATION)) {
      const current = item instanceof HTMLAnchorElement && this.pageAt(item.pathname) === page;
      item.ariaCurrent = current ? "page" : null;
    }
    if (parent === window) return;
    const messages = [
      { type: "SET_CURRENT_PAGE_NAME", currentPageName: page === HOME ? "" : page },
      { type: "SET_QUERY_PARAM", queryParams: `?${link}` },
    ];
    for (const message of messages) parent.postMessage({ stCommVersion: 1, ...message }, "*");
  }

  /** @param {MouseEvent} event */
  onClick(event) {
    const anchor = event.target instanceof Element && event.target.closest("a");
    const page = anchor && anchor.origin === location.origin && this.pageAt(anchor.pathname);
    if (!anchor || !page || anchor.hash || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (anchor.closest(".upload-note")) return;
    event.preventDefault();
    event.stopPropagation();
    const { pages } = this.setup;
    const { address } = this;
    if (page !== address.page)
      address.change({ ...pages[address.page].leaving, ...pages[page].entering }, { page });
    // Streamlit has not seen the click, so the menu would go on covering the page.
    if (anchor.closest('[data-testid="stTopNavPopover"]'))
      anchor.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape", bubbles: true }));
    if (anchor.matches('[data-testid="stSidebarNavLink"]'))
      streamlits("stSidebarCollapseButton")?.querySelector("button")?.click();
    if (event.detail) anchor.blur();
  }

  /** @param {Event} event */
  isOurs(event) {
    const isLink = event.target instanceof Element && event.target.closest("a");
    return isLink || [...this.widgets.keys()].some((root) => event.composedPath().includes(root));
  }

  /** Without a change, the whole address is sent. @type {(change: Change | null, before: Place | null) => void} */
  queue(change, before) {
    const { page, link } = this.address;
    const last = this.unheard.at(-1);
    if (change?.step && last?.step && last.number > this.sent) {
      // Of what the earlier step had set, the later one may have forgotten some.
      const names = Object.keys({ ...last.values, ...change.values });
      Object.assign(last, change, { values: link.values(names) });
    } else {
      const whole = { values: {}, open: `${link}`, page };
      this.unheard.push({ ...(change ?? whole), number: ++this.numbered });
    }
    // Streamlit reruns after Back in any case, so Python may as well hear where that has led.
    const canWait = change && before && !this.needsPython(before);
    if (canWait && this.numbered - this.sent < MOST_UNSENT) return;
    clearTimeout(this.sending);
    if (change?.step) this.sending = setTimeout(() => this.send(), STEPS_AT_REST);
    else this.send();
  }

  /** @param {Place} before */
  needsPython(before) {
    const { page, link } = this.address;
    const pages = page === before.page ? [] : [`/${page}`, `/${before.page}`];
    const followed = [...this.widgets.values()].flatMap((widget) => widget.follows);
    return ![...link.differencesFrom(before.link), ...pages].every((name) =>
      followed.includes(name),
    );
  }

  send() {
    clearTimeout(this.sending);
    if (this.sent === this.numbered || !this.connected) return;
    this.sent = this.numbered;
    // A state, and not a trigger: it comes with every rerun, so it outlives one that is cut short.
    this.shell.setStateValue("changes", structuredClone(this.unheard));
  }

  /** @param {Answer} answer */
  hear(answer) {
    const earlier = this.answer?.session === answer.session ? this.answer : null;
    if (earlier && answer.serial <= earlier.serial) return this.showPlace();
    this.answer = answer;
    this.unheard = this.unheard.filter(({ number }) => number > answer.heard);
    const { link } = this.address;
    let place = { page: answer.page, link: link.read(answer.query) };
    for (const change of this.unheard) {
      if (change.open !== undefined) place = { ...place, link: link.read(change.open) };
      place = placeAfter(place, change);
    }
    this.address.settle(place, answer.gestures > (earlier?.gestures ?? 0));
  }

  /** @type {(mount: Mount<object>, component: Component<Uint8Array>) => () => void} */
  attach(mount, { parentElement: root, data: sent }) {
    const { envelope, fingerprint } = opened(sent);
    const { key, follows, data } = envelope;
    const widget = this.widgets.get(root);
    if (!widget) {
      const lifetime = new AbortController();
      const host = hostOn(this.page, this.serverFor(key, lifetime.signal), lifetime.signal);
      this.widgets.set(root, { fingerprint, follows, lifetime, update: mount(root, data, host) });
    } else if (widget.fingerprint === fingerprint) {
      // Streamlit calls a component again, with the same data, when the theme changes.
      this.theme.dispatchEvent(new Event("change"));
    } else {
      Object.assign(widget, { fingerprint, follows });
      widget.update?.(data);
    }
    return () => {
      // Streamlit also tidies up after a call that a later one has overtaken.
      if (root.isConnected) return;
      this.widgets.get(root)?.lifetime.abort();
      this.widgets.delete(root);
    };
  }

  /** @type {(key: string, signal: AbortSignal) => Server} */
  serverFor(key, signal) {
    return {
      send: (message) => {
        this.unheard.push({ values: {}, to: key, message, number: ++this.numbered });
        this.send();
      },
      follow: (route, onItem, onEnd) => {
        const stop = this.streams.open({ route, onItem, onEnd });
        signal.addEventListener("abort", stop);
        if (signal.aborted) stop();
        return stop;
      },
    };
  }
}

/** Bytes travel after the envelope and a line break, and reach the widget as `bytes`. */
/** @type {(sent: Uint8Array) => {envelope: Envelope, fingerprint: string}} */
function opened(sent) {
  const end = sent.indexOf("\n".charCodeAt(0));
  const text = new TextDecoder().decode(sent.subarray(0, end));
  const envelope = JSON.parse(text);
  if (end + 1 < sent.length) envelope.data.bytes = sent.subarray(end + 1);
  // They are a gzip stream, which ends with the checksum and the length of its content.
  return { envelope, fingerprint: text + sent.subarray(-8).join() };
}

/** @type {StreamlitHost | null} */
let streamlitHost = null;

/** Each widget's script waits for this promise, and then hands over its `mount`. */
/** @type {PromiseWithResolvers<(mount: Mount<object> | null, component: Component<never>) => unknown>} */
const meeting = Reflect.get(window, "sgicaHost") ?? Promise.withResolvers();
Reflect.set(window, "sgicaHost", meeting);

/** `shell` is the component that is on every page. @type {(shell: Component<null>, setup: Setup) => void} */
export function startHost(shell, setup) {
  streamlitHost ??= new StreamlitHost(shell, setup);
  const host = streamlitHost;
  host.shell = shell;
  /** @type {PromiseWithResolvers<void>} */
  const answered = Promise.withResolvers();
  meeting.resolve(async (mount, component) => {
    if (!mount) return answered.resolve(host.hear(component.data));
    // The address that a visitor came with may be damaged, so widgets wait for Python's.
    await answered.promise;
    return component.parentElement.isConnected ? host.attach(mount, component) : null;
  });
}
