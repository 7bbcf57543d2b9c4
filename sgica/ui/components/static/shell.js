// What must outlive a change of page: the widgets' last report, and a sound Back button.

const pushState = History.prototype.pushState.bind(history);

// Streamlit opens a page with no query, and the link is written a moment later. As two entries
// of the history, Back would land on the bare address, which leads forward again.
history.pushState = (state, unused, url) => {
  const [from, to] = [location.href, url].map((address) => new URL(address, location.href));
  // Likewise when a page only adds the step that the link left open.
  if (!from.searchParams.has("step")) to.searchParams.delete("step");
  const completed = !from.searchParams.has("v") || `${from.searchParams}` === `${to.searchParams}`;
  if (from.pathname === to.pathname && completed) history.replaceState(state, unused, url);
  else pushState(state, unused, url);
};

export default function ({ setStateValue }) {
  // State and not a trigger: a trigger is lost if a click opens another page at the same moment.
  window.sgicaReport = (report) => {
    const at = performance.timeOrigin + performance.now();
    setStateValue("report", { ...report, at });
    return at;
  };
}
