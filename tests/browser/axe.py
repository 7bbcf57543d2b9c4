"""axe-core's verdict on a page, by the rules of WCAG 2.2 at levels A and AA."""

import os

import pytest

from tests.browser.harness import ROOT

SOURCE = ROOT / "node_modules/axe-core/axe.min.js"
RUN = """async (rules) => {
    const values = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
    const options = { runOnly: rules ?? { type: "tag", values }, resultTypes: ["violations"] };
    const { violations } = await axe.run(options);
    return violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`));
}"""


def violations(page, rules=None):
    if not SOURCE.exists():
        absent = pytest.fail if os.environ.get("SGICA_REQUIRE_BROWSER") else pytest.skip
        absent("axe-core is not installed: run make axe")
    if not page.evaluate("'axe' in window"):
        page.evaluate(SOURCE.read_text(encoding="utf-8"))
    return page.evaluate(RUN, rules)
