// When another lesson opens, the page goes back to its heading, and the focus goes with it.

const PATIENCE = 10_000; // milliseconds to wait for the heading

/** @type {import("../../../drawing/web/host.js").Mount<{lesson: number}>} */
export function mount(_, first, { signal }) {
  let { lesson } = first;
  let until = 0;
  const look = () => {
    if (signal.aborted || performance.now() > until) return;
    const heading = document.querySelector("h1");
    // The tour is lesson 0, and its heading has no number.
    const number = Number.parseInt(heading?.textContent ?? "", 10) || 0;
    if (!heading?.checkVisibility({ visibilityProperty: true }) || number !== lesson)
      return void requestAnimationFrame(look);
    heading.tabIndex = -1;
    heading.focus({ preventScroll: true });
    heading.scrollIntoView({ block: "end" });
  };
  return (data) => {
    lesson = data.lesson;
    until = performance.now() + PATIENCE;
    look();
  };
}
