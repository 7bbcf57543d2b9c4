// What must outlive a change of page: the widgets' last report, and a sound Back button.

const shell = /** @type {any} */ (window);

/** @param {URL} url */
const sortedQuery = ({ searchParams }) => `${[...searchParams].sort()}`;
const pushState = History.prototype.pushState.bind(history);

// Streamlit opens a page with no query, and the link is written a moment later. As two entries
// of the history, Back would land on the bare address, which leads forward again.
history.pushState = (state, unused, url) => {
  const from = new URL(location.href);
  const asked = new URL(url ?? from, from);
  // The stage moves its view and cursor without a rerun, so it knows them better than Python.
  const to = shell.sgicaAddress?.(asked) ?? asked;
  const completed = !from.searchParams.has("v") || sortedQuery(from) === sortedQuery(to);
  if (from.pathname === to.pathname && completed) history.replaceState(state, unused, to);
  else pushState(state, unused, to);
};

shell.sgicaCloseSidebar = () => {
  const button = document.querySelector('[data-testid="stSidebarCollapseButton"] button');
  if (button instanceof HTMLElement) button.click();
};

// On a phone the navigation is in the sidebar, which would go on covering the page that was chosen.
addEventListener("click", ({ target }) => {
  if (/** @type {Element} */ (target).closest?.('[data-testid="stSidebarNavLink"]')) {
    shell.sgicaCloseSidebar();
  }
});

/** @param {any} component */
export default function ({ setStateValue }) {
  // State and not a trigger: a trigger is lost if a click opens another page at the same moment.
  shell.sgicaReport = (/** @type {object} */ report) => {
    const at = performance.timeOrigin + performance.now();
    setStateValue("report", { ...report, at });
    return at;
  };
}
