// A lesson's dial and question on a static page, which holds the words for every setting and guess.

/** @import { Mount } from "../../../drawing/web/host.js" */

/** @type {(selector: string) => HTMLInputElement[]} */
const every = (selector) =>
  /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll(selector)]);

/** @type {(selector: string, hidden: boolean) => void} */
function hide(selector, hidden) {
  for (const part of every(selector)) part.hidden = hidden;
}

/** @type {(group: string, value: number | null) => void} */
function choose(group, value) {
  for (const radio of every(`input[name="${group}"]`)) radio.checked = radio.value === `${value}`;
  for (const part of every(`[data-${group}]`)) part.hidden = part.dataset[group] !== `${value}`;
}

/** @type {Mount<{settings: string[], answer: number}>} */
export function mount(_, { settings, answer }, { address, onAddress }) {
  const follow = () => {
    const { link } = address;
    const dial = link.number("dial") ?? 0;
    const guess = link.number("guess");
    choose("dial", dial);
    choose("guess", guess);
    hide(".afterword", guess === null);
    hide("#to-answer", guess === null || (dial === answer && link.number("turn") === null));
    if (!every("#rotation").length) return;
    // A link to a step of this lesson's run shows that, in the rotation's place.
    hide("#rotation", link.number("step") !== null);
    hide("#lesson-stage", link.number("step") === null);
  };

  /** The stage comes back from wherever the student has taken it. */
  /** @param {number} dial @param {number | null} guess */
  const turnDial = (dial, guess = address.link.number("guess")) => {
    const setting = address.link.read(settings[dial]);
    const everything = setting.values(Object.keys(setting.table.rows));
    address.change({ ...everything, guess });
  };

  for (const [dial, radio] of every('input[name="dial"]').entries())
    radio.onchange = () => turnDial(dial);
  for (const [guess, radio] of every('input[name="guess"]').entries())
    radio.onchange = () => turnDial(answer, guess);
  every("#to-answer")[0].onclick = () => turnDial(answer);
  onAddress(follow);
  follow();
}
