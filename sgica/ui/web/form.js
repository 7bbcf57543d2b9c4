// Rows of fields that form.py lists. Each edit goes to Python, which answers with all their values.

import { element } from "../../drawing/web/dom.js";

/** @import { Mount } from "../../drawing/web/host.js" */

/**
 * @typedef {object} FormField
 * @property {string} label
 * @property {string | boolean} value
 * @property {Record<string, string> | null} options
 * @property {string} placeholder
 * @property {boolean} disabled
 *
 * @typedef {{root: HTMLElement, show: (field: FormField) => void}} BuiltField
 * @typedef {(value: string | boolean) => void} SendEdit
 */

/** @type {(field: FormField, send: SendEdit) => BuiltField} */
function checkbox({ label }, send) {
  const box = element("input", { type: "checkbox", onchange: () => send(box.checked) });
  return {
    root: element("label", { className: "tick" }, box, label),
    show: ({ value }) => Object.assign(box, { checked: value }),
  };
}

/** @type {(field: FormField, send: SendEdit) => BuiltField} */
function menu({ label }, send) {
  const select = element("select", { ariaLabel: label, onchange: () => send(select.value) });
  let listed = "";
  return {
    root: element("label", {}, label, select),
    show({ value, options, disabled }) {
      // New items would close a list that the visitor has open.
      if (listed !== JSON.stringify(options)) {
        const items = Object.entries(options ?? {}).map(([key, name]) => new Option(name, key));
        select.replaceChildren(...items);
        listed = JSON.stringify(options);
      }
      Object.assign(select, { value, disabled });
    },
  };
}

/** @type {(field: FormField, send: SendEdit) => BuiltField} */
function textBox({ label, placeholder }, send) {
  const input = element("input", { type: "text", placeholder });
  let typing = false;
  input.oninput = () => {
    typing = true;
  };
  input.onchange = () => send(input.value);
  // Leaving the box ends the typing, even if the text is as it was.
  for (const name of ["change", "blur"])
    input.addEventListener(name, () => {
      typing = false;
    });
  return {
    root: element("label", {}, label, input),
    show({ value }) {
      if (!typing) input.value = value;
      input.size = Math.max(`${value}`.length, 8);
    },
  };
}

/** @type {Mount<{rows: FormField[][]}>} */
export function mount(root, first, { server }) {
  const rows = first.rows.map(() => element("div"));
  root.append(element("div", { className: "with-buttons sgica-form" }, ...rows));
  /** A field that is listed again stays, with its focus. @type {Map<string, BuiltField>} */
  const built = new Map();

  /** @param {FormField} field */
  const rootOf = (field) => {
    const { label, value, options } = field;
    const build = typeof value === "boolean" ? checkbox : options ? menu : textBox;
    const control = built.get(label) ?? build(field, (value) => server?.send({ label, value }));
    built.set(label, control);
    control.show(field);
    return control.root;
  };
  const show = (/** @type {typeof first} */ data) => {
    for (const [index, row] of rows.entries()) {
      const wanted = data.rows[index].map(rootOf);
      for (const child of [...row.children]) if (!wanted.includes(child)) child.remove();
      for (const [place, child] of wanted.entries())
        if (row.children[place] !== child) row.insertBefore(child, row.children[place] ?? null);
    }
  };
  show(first);
  return show;
}
