"""axe-core's verdict on a page, by the rules of WCAG 2.2 at levels A and AA."""

import os

import pytest
from playwright.sync_api import expect

from tests.browser.harness import ROOT

SOURCE = ROOT / "node_modules/axe-core/axe.min.js"
# A slow rerun dims what it is about to replace, so a look that met a rerun is taken again.
RUN = """async (rules) => {
    const values = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
    const options = { runOnly: rules ?? { type: "tag", values }, resultTypes: ["violations"] };
    let metRerun = false;
    const reruns = new MutationObserver(() => { metRerun = true; });
    reruns.observe(document, { subtree: true, attributeFilter: ["data-stale"] });
    const { violations } = await axe.run(options);
    reruns.disconnect();
    if (metRerun || document.querySelector('[data-stale="true"]')) return null;
    return violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`));
}"""
MOST_LOOKS = 20


def violations(page, rules=None):
    if not SOURCE.exists():
        absent = pytest.fail if os.environ.get("SGICA_REQUIRE_BROWSER") else pytest.skip
        absent("axe-core is not installed: run make axe")
    if not page.evaluate("'axe' in window"):
        page.evaluate(SOURCE.read_text(encoding="utf-8"))
    for _ in range(MOST_LOOKS):
        expect(page.locator('[data-stale="true"]')).to_have_count(0)
        if (found := page.evaluate(RUN, rules)) is not None:
            return found
    return pytest.fail("the page never came to rest")
