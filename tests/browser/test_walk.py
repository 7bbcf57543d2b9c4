from tests.browser.walk import AppWalk


def test_an_impatient_visitor_walks_through_the_app(page, address):
    AppWalk(page, address).take()
