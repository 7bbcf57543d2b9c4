// The host of a widget that stands inside the player. To the widget this is a static page whose
// address is the scene's link, so whatever runs on the site can be a scene.

import { Address } from "../../../drawing/web/address.js";
import { element } from "../../../drawing/web/dom.js";

/** @import { Change, Place } from "../../../drawing/web/address.js" */
/** @import { KeyListener } from "../../../drawing/web/clicker.js" */
/** @import { Host } from "../../../drawing/web/host.js" */
/** @import { Link } from "../../../drawing/web/link.js" */
/** @import { SaveMenu } from "../../../drawing/web/save_menu.js" */
/** @import { Exhibit, PlayerScene } from "./player.js" */

/**
 * @typedef {object} OfTheScene  What a widget may ask of the player, besides what any host offers.
 * @property {() => PlayerScene} scene
 * @property {(listener: () => void) => void} onScene  another scene shows the same exhibit
 * @property {(listener: (outcome: string) => void) => void} onAnswer  a button has answered the task
 * @property {(outcome: string | null, solved: boolean) => void} reply  shows that reply, or the text
 * @property {boolean} still  nothing should move, because the picture is for paper
 *
 * @typedef {Host & OfTheScene} SceneHost
 * @typedef {Record<string, (root: HTMLElement, data: any, host: SceneHost) => unknown>} Widgets
 *
 * @typedef {object} Audience  Whoever has put up the exhibit.
 * @property {OfTheScene["reply"]=} reply
 * @property {((change: Change) => void)=} changed  the widget has changed the scene's address
 * @property {boolean=} still
 */

/** The page and the link that a text such as "cones?n=100" names. */
/** @type {(text: string, anyLink: Link) => Place} */
export function placeNamed(text, anyLink) {
  const [page, query = ""] = text.split("?");
  return { page, link: anyLink.read(query) };
}

/** It is kept in memory, and leaves the browser's history alone. */
class SceneAddress extends Address {
  /** @param {Place} place */
  go(place) {
    this.place = place;
  }
}

export class MountedExhibit {
  lifetime = new AbortController();
  events = new EventTarget();
  /** @type {KeyListener[]} */
  keyListeners = [];
  /** @type {SaveMenu | null} */
  menu = null;

  /** @param {Host} host @param {PlayerScene} scene @param {Place} place @param {Audience} audience */
  constructor(host, scene, place, audience) {
    this.scene = scene;
    this.root = element("div", { className: "player-exhibit" });
    this.address = new SceneAddress({
      read: () => place,
      // A saved picture leads back to the scene, as the page's own address names it.
      locate: () => host.address.keeper.locate(host.address.place),
      tell: (change) => change && audience.changed?.(change),
    });
    const signal = AbortSignal.any([this.lifetime.signal, host.signal]);
    /** @type {(target: EventTarget, type: string) => (listener: (detail: any) => void) => void} */
    const on = (target, type) => (listener) =>
      target.addEventListener(type, (event) => listener(Reflect.get(event, "detail")), { signal });
    /** @type {SceneHost} */
    this.host = {
      ...host,
      address: this.address,
      server: null,
      signal,
      onAddress: on(this.address, "change"),
      onTheme: on(this.events, "theme"),
      onKey: (listener) => void this.keyListeners.push(listener),
      fillWindow: () => {},
      standAlone: () => {},
      onSaveMenu: (menu) => {
        this.menu = menu;
      },
      scene: () => this.scene,
      onScene: on(this.events, "scene"),
      onAnswer: on(this.events, "answer"),
      reply: audience.reply ?? (() => {}),
      still: Boolean(audience.still),
    };
  }

  /** @type {(parent: ParentNode, exhibit: Exhibit, widgets: Widgets) => void} */
  mountIn(parent, { widget, data, html }, widgets) {
    this.root.innerHTML = html; // It is one of sgica's own files.
    this.root.dataset.exhibit = widget;
    parent.replaceChildren(this.root);
    widgets[widget](this.root, data, this.host);
  }

  /** @type {(scene: PlayerScene, place: Place) => void} */
  turnTo(scene, place) {
    this.scene = scene;
    this.address.go(place);
    this.address.announce("history");
    this.announce("scene");
  }

  /** @param {"scene" | "answer" | "theme"} type @param {string=} detail */
  announce(type, detail) {
    this.events.dispatchEvent(new CustomEvent(type, { detail }));
  }

  /** Whether the widget had a use for the key. @param {KeyboardEvent} event */
  press(event) {
    return this.keyListeners.some((listener) => listener(event));
  }

  close() {
    this.lifetime.abort();
  }
}
