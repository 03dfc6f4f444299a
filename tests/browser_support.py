"""Someone at a page in headless Chromium, for the tests of `report` and of the web page."""

import json
import time
from urllib.parse import urlencode

import browser

LEFT, RIGHT, HOME, END = "\ue012", "\ue014", "\ue011", "\ue010"  # WebDriver's codes
TAB, ENTER, CONTROL = "\ue004", "\ue007", "\ue009"
WEB_PAGE = "build/web/faultline.html"


class Visitor:
    """Leaving its `with` holds the page to having no console error, and to asking for nothing but
    itself."""

    def __init__(self, driver, path):
        self.driver, self.path = driver, path

    def __enter__(self):
        return self

    def __exit__(self, *_):
        log = (json.loads(each["message"])["message"]
               for each in self.driver.get_log("performance"))
        requests = {each["params"]["request"]["url"].partition("#")[0] for each in log
                    if each["method"] == "Network.requestWillBeSent"}
        assert self.driver.get_log("browser") == []
        assert {url for url in requests if not url.startswith(("data:", "about:", "blob:"))} <= {
            self.path.as_uri()}

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def text(self, selector):
        return self.find(selector).text

    def pointer(self):
        from selenium.webdriver import ActionChains

        return ActionChains(self.driver, duration=0)

    def press(self, keys):
        self.pointer().send_keys(keys).perform()

    def rows(self, table):
        headings, *rows = self.driver.execute_script(
            "return [...document.getElementById(arguments[0]).rows]"
            ".map(r => [...r.cells].map(c => c.innerText))", table)
        return [{**dict(zip(headings, row)), "all": " ".join(row)} for row in rows]

    def frames(self):
        return [None if row["page"] == "·" else row["page"] for row in self.rows("frames")]


class Student(Visitor):
    """At the web page."""

    def open(self, question=""):
        browser.open_report(self.driver, self.path, question)

    def begin(self, question):
        """Follows a link within the page, which is quicker than loading it again."""
        if not self.driver.current_url.startswith(self.path.as_uri()):
            self.open("mode=none")
        self.driver.execute_script(
            "history.replaceState(null, '', arguments[0]); dispatchEvent(new Event('hashchange'))",
            "#" + urlencode(question, doseq=True))

    def ask(self, question):
        self.begin(question)
        self.wait()

    def wait(self):
        browser.await_ready(self.driver)

    def table(self, prefix=""):
        """The textbook's table as rows of texts, with its blocks joined."""
        first, *rest = self.driver.execute_script(
            "return [...document.getElementById(arguments[0]).children].map(table =>"
            " [...table.rows].map(row => [...row.cells].map(cell => cell.textContent)))",
            f"{prefix}table")
        return [row + [cell for block in rest for cell in block[place][1:]]
                for place, row in enumerate(first)]

    def await_text(self, selector, wanted):
        deadline = time.monotonic() + browser.PATIENCE_SECONDS
        while wanted not in self.text(selector):
            assert time.monotonic() < deadline, self.text(selector)
            time.sleep(0.02)
