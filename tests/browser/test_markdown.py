"""Streamlit's Markdown also makes links, icons and formulas out of what CommonMark leaves alone."""

from playwright.sync_api import expect

TRAPS = "![x](/x) [a](/) www.a.test WWW.1.2 a@b.test http://a.test :red[x] :smile: $x$ <b>y</b>"


def test_a_files_text_is_shown_as_it_is(page, address):
    page.goto(f"{address}/your_data")
    page.get_by_text("A saved trace", exact=True).click()
    lines = ['{"format":"sgica-trace","version":1,"r":1,"events":1}', '{"row":[1]}']
    content = "\n".join([*lines, f'{{"event":"{TRAPS}"}}']).encode()
    file = {"name": "t.jsonl", "mimeType": "text/plain", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)
    refusal = page.get_by_test_id("stAlertContentError").locator("p")
    expect(refusal).to_contain_text("is not an event")
    assert TRAPS in refusal.inner_text().replace("\u2060", "")
    assert refusal.locator("*").count() == 0
