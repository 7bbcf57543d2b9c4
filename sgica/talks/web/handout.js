// The talk on paper, a scene a page. A browser does not wait once it is asked to print, so the
// pages are made ahead, out of sight.

import { element } from "../../drawing/web/dom.js";
import { PAPERS, svgOf } from "../../drawing/web/saving.js";
import { writeCaption } from "../../features/player/web/caption.js";
import { MountedExhibit, placeNamed } from "../../features/player/web/scene_host.js";

/** @import { Host } from "../../drawing/web/host.js" */
/** @import { PlayerRecord, PlayerScene } from "../../features/player/web/player.js" */
/** @import { Widgets } from "../../features/player/web/scene_host.js" */

const DRAWN = '[data-ahead="done"], [data-embed="drawn"][data-step], [data-drawn]';
const LINE_OF_PICTURE = "[data-readout], .sgica-verdict .words";
const INVITATION = /(Point at|Drag to) .*/; // to do what cannot be done on paper
const GLANCE = 15; // milliseconds between looks at a picture that is on its way
const MOST_GLANCES = 1000;

const glance = () => new Promise((resolve) => setTimeout(resolve, GLANCE));

export class Handout {
  /** @param {PlayerRecord} record @param {Host} host @param {Widgets} widgets */
  constructor(record, host, widgets) {
    this.record = record;
    this.host = host;
    this.widgets = widgets;
    this.root = element("div", { className: "sgica-handout", inert: true });
    // No search or script of the page should find a second stage, or each sentence twice.
    const shadow = this.root.attachShadow({ mode: "closed" });
    const styles = [...document.querySelectorAll('style, link[rel="stylesheet"]')];
    const copies = styles.map((style) => /** @type {Element} */ (style.cloneNode(true)));
    this.styled = Promise.all(
      copies
        .filter((copy) => copy.matches("link"))
        .map((link) => new Promise((onload) => Object.assign(link, { onload, onerror: onload }))),
    );
    this.sheets = record.scenes.map((scene) => this.sheetFor(scene));
    shadow.append(...copies, ...this.sheets.map(({ root }) => root));
    document.body.append(this.root);
  }

  /** @param {PlayerScene} scene */
  sheetFor(scene) {
    const { title, scenes } = this.record;
    const words = element("p");
    words.dataset.caption = "";
    writeCaption(words, scene.text, scene.plain);
    const waiting = element("p", {}, "This picture was not ready yet. Print again in a moment.");
    const screen = element("div", { className: "player-screen" }, waiting);
    const root = element(
      "section",
      { className: "screen sgica-player handout-sheet" },
      element("header", {}, element("b", {}, title), `${scene.name} of ${scenes.length}`),
      element("div", { className: "player-guide" }, words),
      screen,
    );
    return { scene, root, screen };
  }

  async prepare() {
    await this.styled;
    for (const { scene, screen } of this.sheets) await this.draw(scene, screen);
    this.root.dataset.handout = "ready";
  }

  /** @param {PlayerScene} scene @param {HTMLElement} screen */
  async draw(scene, screen) {
    const place = placeNamed(scene.link ?? "", this.host.address.link);
    const mounted = new MountedExhibit(this.host, scene, place, { still: true });
    mounted.mountIn(screen, this.record.exhibits[scene.shows], this.widgets);
    for (let count = 0; count < MOST_GLANCES && !screen.querySelector(DRAWN); count++)
      await glance();
    await glance();
    // A picture that can be saved is printed as a vector. Any other stays as it stands.
    if (mounted.menu && screen.querySelector(DRAWN)) {
      const origin = { link: scene.link ?? "", url: null };
      const picture = element(
        "div",
        {},
        svgOf(mounted.menu.subject.figure(""), PAPERS.white, origin),
      );
      const line =
        screen.querySelector(LINE_OF_PICTURE)?.textContent?.replace(INVITATION, "") ?? "";
      screen.replaceChildren(element("figure", {}, picture, element("figcaption", {}, line)));
    }
    mounted.close();
  }
}
