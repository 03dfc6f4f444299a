"""Headless Chromium, for the tests, benchmarks and pictures of `report` and the web page.

    python3 tools/browser.py PAGE.html[#FRAGMENT] PICTURE.png
"""

from __future__ import annotations

import contextlib
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from launcher.host import packages

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--hide-scrollbars"]
PROJECTOR = {"width": 1280, "height": 720, "deviceScaleFactor": 1, "mobile": False}
PATIENCE_SECONDS = 60


@contextlib.contextmanager
def chromium(*flags: str) -> Iterator[Any]:
    """Selenium's driver. It logs the console as `browser`, and requests as `performance`."""
    packages.require("selenium")
    from selenium.webdriver.chrome.options import Options
    from selenium.webdriver.chrome.service import Service
    from selenium.webdriver.chrome.webdriver import WebDriver

    options: Any = Options()  # only some of selenium has types
    options.binary_location = packages.require("chromium")
    for flag in [*FLAGS, *flags]:
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # or it will not start
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with WebDriver(service=Service(packages.require("chromedriver")), options=options) as driver:
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", PROJECTOR)
        yield driver


def open_report(driver: Any, path: Path, fragment: str = "") -> None:
    """Returns once the page has drawn itself."""
    driver.get("about:blank")
    driver.get(f"{path.resolve().as_uri()}#{fragment}")
    await_ready(driver)


def await_ready(driver: Any) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not driver.execute_script("return document.body.dataset.ready"):
        if time.monotonic() > deadline:
            raise TimeoutError(f"the page was not drawn: {driver.get_log('browser')}")
        time.sleep(0.01)


def take_picture(address: str, picture: str, button: str = "", seconds: str = "0") -> None:
    """Perhaps some time after a click on the button with that id."""
    page, _, fragment = address.partition("#")
    with chromium() as driver:
        open_report(driver, Path(page), fragment)
        if button:
            driver.find_element("id", button).click()
        time.sleep(float(seconds))
        Path(picture).write_bytes(driver.get_screenshot_as_png())


if __name__ == "__main__":
    take_picture(*sys.argv[1:])
