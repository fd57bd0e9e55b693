"""Open the HTML report in Chromium, with and without JavaScript, in light and dark. See README.md."""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from playwright.sync_api import Browser, Page, expect, sync_playwright

Scheme = Literal["light", "dark"]
SCHEMES: list[Scheme] = ["light", "dark"]
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]

LIBRARY = """
namespace x = "urn:rng2xsd"
start = element library { (book | film | person | shelf)* }
book = element book { reference }
film = element film { reference }
person = element person { [ x:allow = "attribute-or-content" ] (attribute name { text } | element name { text }) }
shelf = element shelf { text }
reference = attribute href { text } | attribute key { text }
"""
# Each piece would make an element or an attribute, or run, if it were taken as HTML.
MARKUP = '</code></pre></title><img src=x onerror=alert(1)><script>alert(2)</script>`<b id=x>`" onclick="x&amp;'
HOSTILE = f"""
default namespace = '{MARKUP}'
# {MARKUP}
## {MARKUP}
element a {{ attribute b {{ '{MARKUP}' }} | attribute c {{ '{MARKUP}' }} # \u202e\x7f
}}
"""

# The lowest contrast of any visible text against what is behind it, as WCAG defines it.
CONTRAST = """() => {
  const channels = (color) => color.match(/[\\d.]+/g).map(Number);
  const linear = (value) => ((value /= 255) <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  const luminance = ([r, g, b]) => 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05;
  const behind = (element) => {
    const color = channels(getComputedStyle(element).backgroundColor);
    return color[3] === 0 ? behind(element.parentElement) : color;
  };
  const hasText = (element) => [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
  const ratios = [...document.querySelectorAll("main *:not(option)")].filter(hasText).map((element) => {
    const ratio = luminance(channels(getComputedStyle(element).color)) / luminance(behind(element));
    return Math.max(ratio, 1 / ratio);
  });
  return [ratios.reduce((a, b) => Math.min(a, b)), luminance(behind(document.body))];
}"""


def report(tool: Path, schema: Path, folder: Path) -> Path:
    page = folder / f"{schema.stem}.html"
    subprocess.run([tool.resolve(), schema, folder / f"{schema.stem}.xsd", "--report", page, "--quiet"], check=True)
    return page


@contextmanager
def opened(browser: Browser, path: Path, scripts: bool, scheme: Scheme = "light", width: int = 1200) -> Iterator[Page]:
    """The page must ask for no other file, open no dialog and log no error."""
    with browser.new_context(
        java_script_enabled=scripts, color_scheme=scheme, viewport={"width": width, "height": 900}
    ) as context:
        page, url, events = context.new_page(), path.resolve().as_uri(), list[str]()
        page.on("request", lambda request: events.extend({request.url} - {url}))
        page.on("dialog", lambda dialog: events.append(dialog.message))
        page.on("pageerror", lambda error: events.append(error.message))
        page.on("console", lambda message: events.append(message.text))
        page.goto(url)
        yield page
        assert not events, events


def check_content(page: Page) -> None:
    expect(page.locator("#files")).to_contain_text("library.xsd")
    expect(page.locator("#summary li")).to_contain_text(["3 of 6", "2 losses", "1 accepted"])
    expect(page.locator(".loss .count")).to_contain_text(["2", "1"])
    first, second = page.locator(".loss").all()
    expect(first.locator(".source mark")).to_have_text("attribute href { text } | attribute key { text }")
    expect(first.locator(".xsd")).to_contain_text('<xs:attribute name="href"')
    expect(first.locator(".example")).to_have_text('<book href="a" key="a"/>')
    expect(first.locator(".gain")).to_contain_text(["yes", "yes"])
    expect(second.locator(".badge")).to_have_text("accepted")
    expect(second.locator(".example")).to_be_hidden()
    second.locator("summary").click()
    expect(second.locator(".example")).to_be_visible()
    second.locator("summary").click()
    page.locator("tr", has_text="person").get_by_role("link").click()
    expect(second.locator(".example")).to_be_in_viewport()
    expect(page.locator("tbody tr:visible")).to_have_count(6)


def check_filter(page: Page) -> None:
    names = page.locator("tbody tr:visible td:first-child")
    for choice, shown in [("exact", ["library", "name", "shelf"]), ("attribute-choice", ["book", "film"])]:
        page.get_by_label("Show").select_option(choice)
        expect(names).to_have_text(shown)
    page.get_by_role("searchbox").fill("FILM")
    expect(names).to_have_text(["film"])
    expect(page.locator("#shown")).to_have_text("1 of 6")


def check_hostile_text(page: Page) -> None:
    expect(page.locator("img, #x, [onerror], [onclick], main script")).to_have_count(0)
    expect(page.locator(".source")).to_contain_text(MARKUP)
    expect(page.locator("h1")).to_contain_text("<img src=x>&amp;.xsd")
    expect(page.locator("tbody td").first).to_contain_text("a")
    assert not re.search("[\u202e\x7f]", page.content())


def check_look(browser: Browser, path: Path, screenshots: Path | None) -> None:
    for scheme, width in zip(SCHEMES * 2, [1200, 1200, 400, 400], strict=True):
        with opened(browser, path, True, scheme, width) as page:
            if screenshots:
                page.screenshot(path=screenshots / f"{path.stem}-{scheme}-{width}.png")
            page.evaluate("document.querySelectorAll('details').forEach((details) => (details.open = true))")
            contrast, background = page.evaluate(CONTRAST)
            assert contrast >= 4.5, f"{scheme}: some text has a contrast of {contrast:.1f}"
            assert (background > 0.5) == (scheme == "light"), f"the page is not {scheme}"
            assert page.evaluate("document.documentElement.scrollWidth") <= width, f"wider than {width} pixels"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schemas", nargs="*", type=Path, help="further schemas, whose reports must look right too")
    parser.add_argument("--tool", type=Path, default=Path("target/release/rng2xsd"))
    parser.add_argument("--screenshots", type=Path, help="a folder for a picture of each report in each form")
    args = parser.parse_args()
    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if not chromium:
        sys.exit("there is no chromium on PATH: run tests/judge/setup")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium has no sandbox for root
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        schemas = [folder / "library.rnc", folder / "<img src=x>&amp;.rnc"]
        for schema, text in zip(schemas, [LIBRARY, HOSTILE], strict=True):
            schema.write_text(text, encoding="utf-8")
        library, hostile, *others = (report(args.tool, schema, folder) for schema in schemas + args.schemas)
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET, chromium_sandbox=not is_root)
        for scripts in (False, True):
            with opened(browser, library, scripts) as page:
                check_content(page)
                expect(page.locator("#filter")).to_be_visible(visible=scripts)
                if scripts:
                    check_filter(page)
            with opened(browser, hostile, scripts) as page:
                check_hostile_text(page)
        for path in (library, hostile, *others):
            check_look(browser, path, args.screenshots)
        print(f"{2 + len(others)} reports pass in Chromium {browser.version}")


if __name__ == "__main__":
    main()
