import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import sync_playwright

from pcdp_sat import Derivation, find, find_set
from pcdp_sat.writing.heat_map import page

BROWSER = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
MARKUP = "</script><img src=x onerror=\"document.title='run'\">"


@pytest.mark.skipif(not BROWSER, reason="needs Chromium on the PATH")
def test_a_click_shows_the_cell(tmp_path):
    cells = [find(n, m) for n in range(10, 16) for m in range(2, 8)]
    cells[0] = replace(cells[0], derivation=Derivation("", MARKUP))
    (tmp_path / "atlas.html").write_text(page(cells), "utf-8")
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=BROWSER).new_page()
        requests, errors = [], []
        tab.on("request", lambda request: requests.append(request.url))
        tab.on("pageerror", errors.append)
        tab.goto((tmp_path / "atlas.html").as_uri())

        def click(n, m):
            box = tab.locator("#cells").bounding_box()
            x, y = (n - 9.5) / 6 * box["width"], (7.5 - m) / 6 * box["height"]
            tab.mouse.click(box["x"] + x, box["y"] + y)
            tab.locator("#reasons", has_text=f"({n}, [").wait_for()
            return tab.inner_text("#reasons")

        assert "modulo 2" in click(14, 3)
        assert tab.inner_text("#sequence").split() == list(map(str, find(14, 3).design.sequence))
        assert tab.inner_text("#blocks").count("{") == 3
        assert MARKUP in click(10, 2)
        assert not errors
        assert not [url for url in requests if not url.startswith(("file:", "blob:"))]
        assert tab.locator("img").count() == 0


@pytest.mark.skipif(not BROWSER, reason="needs Chromium on the PATH")
def test_the_page_shows_the_chosen_count(tmp_path):
    cells = [find(7, 7), find_set(7, 7, 3), find_set(7, 7, 6)]
    (tmp_path / "sets.html").write_text(page(cells), "utf-8")
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=BROWSER).new_page()
        errors = []
        tab.on("pageerror", errors.append)
        tab.goto((tmp_path / "sets.html").as_uri())
        for cell in cells[1:]:
            tab.select_option("#count", str(cell.count))
            tab.click("#cells")
            tab.locator("#reasons", has_text=f"set of {cell.count}").wait_for()
            shown = [
                tuple(map(int, row.split())) for row in tab.inner_text("#sequence").split("\n")
            ]
            assert tuple(shown) == cell.design.sequences
            assert f"K = {cell.count}" in tab.inner_text("#map")
        assert not errors
