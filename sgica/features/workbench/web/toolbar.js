// The controls for drawing on A, and the note that says what a drawing shows.

import { element } from "../../../drawing/web/dom.js";

/** @import { Editor } from "./editor.js" */

/** @type {Record<string, string>} */
const RESULT_SIGNS = { open: "", solved: "✓ ", foul: "✗ " };

export class Toolbar {
  /** @param {Editor} editor */
  constructor(editor) {
    /** @type {(text: string, onclick: () => void) => HTMLButtonElement} */
    const button = (text, onclick) => element("button", { type: "button", onclick }, text);
    /** @type {(ariaLabel: string, list: string) => HTMLSelectElement} */
    const menu = (ariaLabel, list) => {
      const select = element("select", { ariaLabel });
      select.onchange = () => editor.on.open(editor.view[list][select.value]);
      return select;
    };
    this.editor = editor;
    this.enter = button("✎ Draw A yourself", () => editor.enter());
    this.enter.className = "enter";
    this.patterns = menu("Start from a pattern", "patterns");
    this.challenges = menu("Take a challenge", "challenges");
    this.again = button("Start again", () => this.challenges.dispatchEvent(new Event("change")));
    this.undo = button("Undo", () => editor.undo());
    this.redo = button("Redo", () => editor.redo());
    this.addRow = button("+ row", () => editor.addRow());
    this.addColumn = button("+ column", () => editor.addColumn());
    this.removeRow = button("", () => editor.removeRow());
    this.removeColumn = button("", () => editor.removeColumn());
    this.entry = element("span");
    this.value = element("input", { type: "text", ariaLabel: "Value of the selected entry" });
    this.value.onchange = () => editor.type(this.value.value);
    this.value.onfocus = () => this.value.select();
    this.selecting = element("input", { type: "checkbox" });
    this.spoken = element("span", { className: "spoken", role: "status" });
    const leave = button("Back to the sliders", () => editor.on.leave());
    this.root = element(
      "div",
      { className: "toolbar" },
      element("div", {}, this.patterns, this.challenges, this.again, leave),
      element("div", {}, this.addRow, this.removeRow, this.addColumn, this.removeColumn),
      element("div", {}, this.undo, this.redo),
      element("div", {}, element("label", {}, this.entry, this.value)),
      element("label", {}, this.selecting, " A click only selects"),
      this.spoken,
    );
    this.note = element("p", { className: "task", role: "status" });
  }

  /** @param {any} view as challenges.py writes it; null if nothing can be drawn */
  show(view) {
    this.enter.hidden = !view || view.drawn;
    this.root.hidden = this.note.hidden = !view?.drawn;
    if (!view?.drawn) return;
    const { title, text, result, state } = view.note;
    for (const list of /** @type {const} */ (["patterns", "challenges"])) {
      const menu = this[list];
      if (!menu.length) {
        menu.append(element("option", { value: "", hidden: true }, `${menu.ariaLabel}…`));
        menu.append(...Object.keys(view[list]).map((name) => new Option(name)));
      }
      menu.value = title in view[list] ? title : "";
    }
    this.again.hidden = !state;
    this.note.dataset.state = state ?? "";
    this.note.replaceChildren(title ? element("b", {}, `${title}. `) : "", text);
    if (result) this.note.append(" ", element("mark", {}, RESULT_SIGNS[state], result));
  }

  /** @param {string} problem */
  complain(problem) {
    this.value.setCustomValidity(problem);
    this.value.reportValidity();
  }

  /** Follow the sketch and the selected entry. */
  update() {
    const { sketch, selected, view } = this.editor;
    const [i, j] = selected;
    const rows = sketch.A.length;
    const columns = sketch.A[0].length;
    const focused = /** @type {HTMLButtonElement} */ (document.activeElement);
    this.undo.disabled = !sketch.past.length;
    this.redo.disabled = !sketch.future.length;
    this.addRow.disabled = rows >= view.limits.rows;
    this.addColumn.disabled = columns >= view.limits.columns;
    Object.assign(this.removeRow, { textContent: `− row ${i}`, disabled: rows <= 2 });
    Object.assign(this.removeColumn, { textContent: `− column ${j}`, disabled: columns <= 1 });
    if (focused?.disabled) this.editor.picture.canvas.focus({ preventScroll: true });
    const said = `Row ${i} of ${rows}, column ${j} of ${columns}: ${sketch.A[i][j]}`;
    if (this.spoken.textContent !== said) this.spoken.textContent = said;
    this.entry.textContent = `A(${i}, ${j}) = `;
    // A run that arrives must not wipe out what is being typed.
    const entry = `${selected} ${sketch.A[i][j]}`;
    if (entry === this.value.dataset.entry) return;
    this.value.dataset.entry = entry;
    this.value.value = sketch.A[i][j];
    this.value.setCustomValidity("");
  }
}
