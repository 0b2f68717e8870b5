import os
import shutil

import pytest

PHONE = {"viewport": {"width": 360, "height": 640}, "has_touch": True, "is_mobile": True}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if os.environ.get("GSP_REQUIRE_BROWSER"):
        assert chromium, "chromium is not on PATH"
    elif chromium is None:
        pytest.skip("the page is not tested in a browser: chromium is not on PATH")
    else:
        pytest.importorskip("playwright", reason="the page is not tested: playwright is missing")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a tree's page on a phone. Any error, or request for another file, fails the test."""
    context, path, faults = browser.new_context(**PHONE), tmp_path / "plan.html", []
    context.set_offline(True)
    context.set_default_timeout(10_000)
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("console", lambda message: message.type == "error" and faults.append(message.text))
    context.on("request", lambda r: r.url.startswith(path.as_uri()) or faults.append(r.url))

    def open_page(tree, pos=None, script=""):
        tree.save_page(path, pos=pos)
        page = context.new_page()
        page.add_init_script(script)
        page.goto(path.as_uri())
        return page

    yield open_page
    context.close()
    assert not faults
