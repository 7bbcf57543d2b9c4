// When another lesson opens, the page goes back to its heading, and the focus goes with it.

const PATIENCE = 10_000; // milliseconds to wait for the heading

/** @param {any} component */
export default function ({ parentElement, data: { lesson } }) {
  const before = parentElement.lesson ?? lesson;
  parentElement.lesson = lesson;
  if (before === lesson) return;
  const began = performance.now();
  const look = () => {
    if (parentElement.lesson !== lesson || performance.now() - began > PATIENCE) return;
    const page = document.querySelector('[data-testid="stMain"]');
    const heading = page?.querySelector("h1");
    // The tour is lesson 0, and its heading has no number.
    if (!heading?.checkVisibility({ visibilityProperty: true })) return requestAnimationFrame(look);
    if ((Number.parseInt(heading.textContent, 10) || 0) !== lesson)
      return requestAnimationFrame(look);
    page?.scrollTo(0, 0);
    heading.tabIndex = -1;
    heading.focus({ preventScroll: true });
  };
  look();
}
