"""The same samples, given to both methods and to scikit-learn's."""

import streamlit as st

from sgica.compare.contest import contest, true_mixing
from sgica.compare.peers import PEERS
from sgica.figures.estimate import matched_figure
from sgica.runs.scenario import Scenario
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.ui.panels.comparison import HEIGHT, NAMES, panel
from sgica.ui.shell import frame, state
from sgica.ui.shell.session import session
from sgica.ui.shell.sidebar import problem_sidebar
from sgica.views.names import LAW_NAMES
from sgica.views.shading import colour_limit

DENSE = Scenario(r=20, s=5, theta=1.0, noise=0.1, seed=0, sources="laplace")

frame.page_without_run()
problem_sidebar()
scenario = state.link().scenario
at = contest(scenario)
A = true_mixing(at)
limit = colour_limit(A)

text.heading(
    "Compare",
    "FastICA needs sources that are not Gaussian. The methods that read the covariance need a "
    "sparse A, and do not care about the sources' law.",
)
with st.container(horizontal=True, vertical_alignment="center"):
    st.radio(
        "Sources",
        dict.fromkeys(["gaussian", "laplace", at.sources]),
        format_func=lambda law: f"{LAW_NAMES[law]} sources",
        horizontal=True,
        label_visibility="collapsed",
        **state.bound("sources"),
    )
    if scenario.theta < 1:
        session().sparse_scenario = scenario
        st.button("Try a dense A, with Laplace sources", on_click=state.change, kwargs=vars(DENSE))
    else:
        sparse = session().sparse_scenario
        st.button("Back to a sparse A", on_click=state.change, kwargs=vars(sparse))
if state.own_data():
    st.info("A comparison needs the true A, so this page shows a simulation and not your data.")
limited = " (the most at this size)" if at.n < scenario.n else ""
text.caption(
    f"Every method gets the same {at.n:,} samples{limited}. They are a new draw, and the paper's "
    "method is fragile: it may do better or worse than on Home. "
    "A column is found if it is "
    "within 10% of the truth, and d is the largest error in any entry.",
)

across = len(NAMES) + 1 if at.s <= at.r / 3 else 4
places = [
    place for _ in range(0, len(NAMES) + 1, across) for place in st.columns(across, gap="xsmall")
]
with places[0]:
    chart("truth", matched_figure(A, at.s, limit, "A", HEIGHT), "The true mixing matrix")

with st.expander("What each method was told"):
    told = [f"- **{peer.name}.** {peer.told}" for peer in PEERS.values()]
    st.markdown(
        "- **The paper's method** and **the refined method**, this project's own, see the "
        "covariance and n. They are not told s.\n" + "\n".join(told) + "\n\nEach column of a peer "
        "is also granted its best scale. Every Â is drawn in the order and signs that match A best."
    )

for method, place in zip(NAMES, places[1:], strict=False):
    with place:
        panel(method, at, limit)
