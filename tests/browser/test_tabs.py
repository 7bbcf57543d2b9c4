"""The app beside other tabs, and inside another site's page."""

from playwright.sync_api import expect

from tests.browser.harness import workbench

# It keeps every stream that a tab has opened.
COUNTED = """{
    const Source = EventSource;
    window.sources = [];
    window.EventSource = function (route) {
        sources.push(new Source(route));
        return sources.at(-1);
    };
}"""
REOPENED = "new Set(sources.map((source) => source.url)).size < sources.length"


def test_tabs_take_turns_with_their_streams_and_each_gets_its_answer(page, address):
    page.context.add_init_script(COUNTED)
    page.goto(f"{address}/?r=90&s=30&theta=0.2&seed=81")
    workbench(page)
    page.wait_for_function("sources.length > 0")
    second = page.context.new_page()
    second.goto(f"{address}/?r=20&s=2&seed=82")
    workbench(second)
    second.locator("[data-explained]").wait_for(state="attached", timeout=90_000)
    page.wait_for_function(REOPENED, timeout=90_000)
    page.locator("[data-explained]").wait_for(state="attached", timeout=90_000)


def test_in_another_sites_frame_an_upload_field_says_what_to_do(page, address, tmp_path):
    own = f"{address}/your_data?data=file"
    (tmp_path / "course.html").write_text(f'<iframe src="{own}&embed=true" width=1300 height=700>')
    page.goto((tmp_path / "course.html").as_uri())
    way_out = page.frame_locator("iframe").get_by_role("link", name="in a tab of its own")
    expect(way_out).to_be_visible()
    page.goto(way_out.get_attribute("href"))
    expect(page.locator("input[type=file]")).to_be_attached()
    assert "embed" not in page.url
    expect(page.locator(".upload-note")).to_have_count(0)
