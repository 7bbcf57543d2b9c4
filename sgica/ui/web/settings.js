// The settings menu. settings.py lists its controls, and each shows and changes the address.

import { element } from "../../drawing/web/dom.js";

/** @import { Address } from "../../drawing/web/address.js" */
/** @import { Mount } from "../../drawing/web/host.js" */
/** @import { Link, Texts } from "../../drawing/web/link.js" */

/**
 * @typedef {object} Control  Each kind reads only the properties that it needs.
 * @property {string} kind
 * @property {string} label
 * @property {string} name  of the parameter
 * @property {string} about
 * @property {string} on
 * @property {string} off
 * @property {boolean=} disabled
 * @property {boolean=} counter  it has buttons for one less and one more
 * @property {string=} placeholder
 * @property {Record<string, string>} options
 * @property {Texts} values
 * @property {Record<string, Texts>} presets
 * @property {string[][]} rows
 * @property {Control[]} controls
 *
 * @typedef {{root: HTMLElement, show?: (link: Link, control: Control) => void}} Built
 */

/** @type {(label: string, onclick: () => void) => HTMLButtonElement} */
const button = (label, onclick) => element("button", { type: "button", onclick }, label);

/** @type {Record<string, (control: Control, address: Address) => Built>} */
const BUILDERS = {
  note: ({ label }) => ({ root: element("small", {}, label) }),

  button({ label, values }, address) {
    return { root: button(label, () => address.change(values)) };
  },

  random({ label, values }, address) {
    return { root: button(label, () => address.change(address.randomScenario ?? values)) };
  },

  facts({ rows }) {
    const lines = rows.map(([name, ...cells]) =>
      element("tr", {}, element("th", {}, name), ...cells.map((cell) => element("td", {}, cell))),
    );
    return { root: element("table", { className: "facts" }, ...lines) };
  },

  field({ name, label, placeholder = "", counter, disabled = false }, address) {
    const input = element("input", { type: "text", placeholder, disabled, ariaLabel: label });
    let typing = false;
    const show = (/** @type {Link} */ link) => {
      if (!typing) input.value = link.text(name).replace(/^inf$/, "exact");
    };
    input.oninput = () => {
      typing = true;
    };
    input.onchange = () => {
      typing = false;
      // Only a field that says what an empty one means may be left empty.
      if (input.value.trim() || placeholder)
        address.change({ [name]: input.value.trim() }, { typed: true });
      show(address.link);
    };
    /** @type {(sign: string, by: number, ariaLabel: string) => HTMLElement} */
    const count = (sign, by, ariaLabel) => {
      const next = () => Math.max((address.link.number(name) ?? 0) + by, 0);
      const made = button(sign, () => address.change({ [name]: next() }));
      return Object.assign(made, { ariaLabel });
    };
    const buttons = counter ? [count("−", -1, "One less"), count("+", 1, "One more")] : [];
    const row = element("span", {}, input, ...buttons);
    return { root: element("label", { className: "field" }, label, row), show };
  },

  switch({ name, label, about, on, off }, address) {
    const box = element("input", { type: "checkbox" });
    box.onchange = () => address.change({ [name]: box.checked ? on : off });
    return {
      root: element("label", { title: about }, box, label),
      show: (link) => Object.assign(box, { checked: link.text(name) === on }),
    };
  },

  radios({ name, label, options }, address) {
    const radios = Object.keys(options).map((value) => {
      const onchange = () => address.change({ [name]: value });
      return element("input", { type: "radio", name, value, onchange });
    });
    const labels = radios.map((radio) => element("label", {}, radio, options[radio.value]));
    return {
      root: element("div", { role: "radiogroup", ariaLabel: label }, ...labels),
      show(link) {
        for (const radio of radios) radio.checked = radio.value === link.text(name);
      },
    };
  },

  menu({ name, label, options }, address) {
    const items = Object.entries(options).map(([value, text]) => new Option(text, value));
    const menu = element("select", {}, ...items);
    menu.onchange = () => address.change({ [name]: menu.value });
    return {
      root: element("label", {}, label, menu),
      show: (link) => Object.assign(menu, { value: link.text(name) }),
    };
  },

  presets({ label, presets }, address) {
    const names = Object.keys(presets);
    const none = element("option", { value: "", hidden: true }, "Choose a preset");
    const items = names.map((name) => new Option(name));
    const menu = element("select", { ariaLabel: label }, none, ...items);
    menu.onchange = () => address.change(presets[menu.value]);
    return {
      root: menu,
      show(link) {
        menu.value = names.find((name) => link.with(presets[name]).runKey === link.runKey) ?? "";
      },
    };
  },

  fold({ label }, address) {
    const list = new ControlList(address);
    return {
      root: element("details", {}, element("summary", {}, label), list.root),
      show: (link, { controls }) => list.show(link, controls),
    };
  },
};

/** A control that is listed again stays in its place, with its focus and what is being typed. */
class ControlList {
  root = element("div", { className: "controls" });
  /** @type {Map<string, Built>} */
  built = new Map();

  /** @param {Address} address */
  constructor(address) {
    this.address = address;
  }

  /** @param {Link} link @param {Control[]} controls */
  show(link, controls) {
    const keys = controls.map((control) => JSON.stringify({ ...control, controls: null }));
    for (const [key, { root }] of this.built) {
      if (keys.includes(key)) continue;
      root.remove();
      this.built.delete(key);
    }
    for (const [place, control] of controls.entries()) {
      const built = this.built.get(keys[place]) ?? BUILDERS[control.kind](control, this.address);
      this.built.set(keys[place], built);
      const occupant = this.root.children[place] ?? null;
      if (occupant !== built.root) this.root.insertBefore(built.root, occupant);
      built.show?.(link, control);
    }
  }
}

/** @type {Mount<{label: string, controls: Control[]}>} */
export function mount(root, first, { address, onAddress }) {
  const list = new ControlList(address);
  const menu = element("div", { popover: "auto", role: "group", ariaLabel: "Settings" }, list.root);
  const label = element("span");
  const opener = element("button", { type: "button", popoverTargetElement: menu }, label);
  root.append(element("div", { className: "with-buttons sgica-settings" }, opener, menu));
  let data = first;
  const show = (latest = data) => {
    data = latest;
    label.textContent = data.label;
    list.show(address.link, data.controls);
  };
  onAddress((cause) => cause === "step" || show());
  show();
  return show;
}
