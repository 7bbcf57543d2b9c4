// The host on a static page: the site, or an exported file. There is no Python behind it.
// The address is written after the #, which no server sees, as what differs from the page's own link.

import { Address } from "../../drawing/web/address.js";
import { Clicker } from "../../drawing/web/clicker.js";
import { followSharpness, hostOn, printOnWhite } from "../../drawing/web/host.js";
import { Link } from "../../drawing/web/link.js";

/** @import { Place } from "../../drawing/web/address.js" */
/** @import { Mount, Page } from "../../drawing/web/host.js" */
/** @import { LinkTable } from "../../drawing/web/link.js" */

/**
 * @typedef {object} StaticSetup  As site/page.py writes it.
 * @property {LinkTable} table
 * @property {string} page
 * @property {string[]} links  the page's own, one for each value of `dial`
 * @property {Record<string, string>} twins  the titles of the pages that hold the same widgets
 */

/** @type {StaticSetup} */
const staticSetup = JSON.parse(document.getElementById("address-record")?.textContent ?? "");
// A file cannot change its own path, so there the address names a twin as its view.
const pathIsFixed = location.protocol === "file:";

/** @param {string} path */
function twinAt(path) {
  const name = path.match(/(\w+)(\.html)?$/)?.[1] ?? "";
  return Object.hasOwn(staticSetup.twins, name) ? name : null;
}

/** @param {Link} link */
function ownLinkFor(link) {
  const { links } = staticSetup;
  const dial = Math.min(link.number("dial") ?? 0, links.length - 1);
  return { dial, own: link.read(links[dial]) };
}

/** @returns {Place} */
function readPlace() {
  const query = location.hash.slice(1) || location.search;
  const { dial, own } = ownLinkFor(new Link(staticSetup.table).under(query));
  const link = own.under(query).with({ dial });
  const twin = twinAt(link.text("view"));
  if (twin) return { page: twin, link: link.with({ view: null }) };
  return { page: twinAt(location.pathname) ?? staticSetup.page, link };
}

/** @param {Place} place */
function urlOfPlace({ page, link }) {
  // The dial says which of the page's own links is meant, so it is always written.
  const own = ownLinkFor(link).own.with({ dial: null });
  const changes = link.differencesFrom(own).map((name) => [name, link.text(name)]);
  const state = new URLSearchParams(changes);
  const here = twinAt(location.pathname) ?? staticSetup.page;
  let file = location.href.split(/[?#]/)[0];
  if (page !== here && twinAt(page)) {
    if (pathIsFixed) state.set("view", page);
    else file = file.replace(/\w+(?=(\.html)?$)/, page);
  }
  return state.size ? `${file}#${state}` : file;
}

function showTwin() {
  const { page } = staticPage.address;
  if (!twinAt(page)) return;
  document.title = document.title.replace(/^[^·]*/, `${staticSetup.twins[page]} `);
  for (const anchor of document.querySelectorAll("a")) {
    const twin = twinAt(anchor.pathname);
    if (twin) anchor.ariaCurrent = twin === page ? "true" : null;
  }
}

/** @param {MouseEvent} event */
function goToTwin(event) {
  const anchor = event.target instanceof Element && event.target.closest("a");
  const page = anchor && twinAt(anchor.pathname);
  if (!page || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  staticPage.address.change({}, { page });
}

/** @type {Page} */
const staticPage = {
  address: new Address({ read: readPlace, locate: urlOfPlace }),
  clicker: new Clicker(),
  theme: new EventTarget(),
  scrolled: () => scrollY,
};

const announceTheme = () => staticPage.theme.dispatchEvent(new Event("change"));
new MutationObserver(announceTheme).observe(document.documentElement, {
  attributeFilter: ["data-theme"],
});
matchMedia("(prefers-color-scheme: dark)").onchange = announceTheme;
printOnWhite(staticPage.theme);
followSharpness(staticPage.theme);
addEventListener("popstate", () => staticPage.address.reread());
addEventListener("click", goToTwin);
staticPage.address.addEventListener("change", showTwin);
showTwin();

/** Each widget's script hands over its `mount`. @type {(name: string, mount: Mount<unknown>) => void} */
function mountWidget(name, mount) {
  const root = document.querySelector(`[data-widget="${name}"]`);
  const data = JSON.parse(document.getElementById(`${name}-record`)?.textContent ?? "");
  const host = hostOn(staticPage, null, new AbortController().signal);
  if (root instanceof HTMLElement) mount(root, data, host);
}

Reflect.set(window, "sgicaHost", mountWidget);
