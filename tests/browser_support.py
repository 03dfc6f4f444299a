"""Someone at a page in headless Chromium, for the tests of `report` and of the web page."""

import contextlib
import json
import time
from urllib.parse import parse_qs, urlencode

import browser
from support import json_of

LEFT, RIGHT, HOME, END = "\ue012", "\ue014", "\ue011", "\ue010"  # WebDriver's codes
TAB, ENTER, CONTROL = "\ue004", "\ue007", "\ue009"
PHONE, LAPTOP, PROJECTOR, LARGE = (390, 720), (1366, 650), (1280, 720), (1920, 1080)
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

    def press_with_control(self, key):
        self.pointer().key_down(CONTROL).send_keys(key).key_up(CONTROL).perform()

    def script(self, text, *arguments):
        return self.driver.execute_script(text, *arguments)

    @contextlib.contextmanager
    def window(self, size):
        width, height = size
        command = "Emulation.setDeviceMetricsOverride"
        self.driver.execute_cdp_cmd(command, {**browser.PROJECTOR, "width": width, "height": height,
                                              "mobile": size == PHONE})
        try:
            yield
        finally:
            self.driver.execute_cdp_cmd(command, browser.PROJECTOR)

    def sees(self, selector):
        """Whether all of it is in the window, with nothing on top of its first or last line."""
        return self.script("""
            const part = document.querySelector(arguments[0]), box = part.getBoundingClientRect();
            return box.height > 0 && box.right <= innerWidth && [box.top + 2, box.bottom - 2].every(
              (y) => part.contains(document.elementFromPoint(box.left + box.width / 2, y)));""",
                           selector)

    def rows(self, table):
        headings, *rows = self.driver.execute_script(
            "return [...document.getElementById(arguments[0]).rows]"
            ".map(r => [...r.cells].map(c => c.innerText))", table)
        return [{**dict(zip(headings, row)), "all": " ".join(row)} for row in rows]

    def frames(self):
        return [None if row["page"] == "·" else row["page"] for row in self.rows("frames")]


class Reader(Visitor):
    """At a report."""

    def open(self, *words):
        """Returns the run's JSON."""
        facts = json_of("report", "--output", self.path, *words)
        browser.open_report(self.driver, self.path)
        return facts

    def picture(self, canvas):
        return self.driver.execute_script("return byId(arguments[0]).toDataURL()", canvas)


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

    def click(self, selector):
        self.find(selector).click()
        self.wait()

    def field(self, name):
        return self.find(f"section:not([hidden]) [name='{name}']")

    def put(self, name, text):
        """Types over what the field has, and does not wait."""
        self.field(name).send_keys(CONTROL + "a")
        self.field(name).send_keys(text)

    def choose(self, name, value):
        next(option for option in self.field(name).find_elements("css selector", "option")
             if option.get_attribute("value") == value).click()

    def link(self):
        return {key: " ".join(values) for key, values in
                parse_qs(self.driver.current_url.partition("#")[2]).items()}

    def reload(self):
        self.driver.refresh()
        self.wait()

    def allow_clipboard(self):
        self.driver.execute_cdp_cmd("Browser.grantPermissions", {
            "permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]})

    def copied(self, button, kind="text/plain"):
        """What the button puts on the clipboard."""
        self.allow_clipboard()
        status = "#link-copied" if button == "#copy-link" else "#table-copied"
        self.script("document.querySelector(arguments[0]).textContent = ''", status)
        self.find(button).click()
        self.await_text(status, "Copied.")
        return self.driver.execute_async_script(
            "navigator.clipboard.read().then(([item]) => item.getType(arguments[0]))"
            ".then((blob) => blob.text()).then(arguments[1])", kind)

    def table(self, holder="#table"):
        """The textbook's table as rows of texts, with its blocks joined."""
        first, *rest = self.driver.execute_script(
            "return [...document.querySelectorAll(`${arguments[0]} table`)].map(table =>"
            " [...table.rows].map(row => [...row.cells].map(cell => cell.textContent)))",
            holder)
        return [row + [cell for block in rest for cell in block[place][1:]]
                for place, row in enumerate(first)]

    def await_text(self, selector, wanted):
        deadline = time.monotonic() + browser.PATIENCE_SECONDS
        while wanted not in self.text(selector):
            assert time.monotonic() < deadline, self.text(selector)
            time.sleep(0.02)
