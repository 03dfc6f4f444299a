"""Runs a string, Practice and the shell of the web page in Firefox. Run `make test-firefox`.

Debian has no geckodriver, so this speaks Marionette, the protocol that geckodriver would: each
message is its length, a colon and JSON. Firefox listens for it on this computer alone.
"""

import json
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from launcher.host import packages

ENTER, LEFT = "\ue007", "\ue012"
PATIENCE_SECONDS = 60


def eventually(find):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := find()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return found


class Firefox:
    def __init__(self, port):
        self.stream = socket.create_connection(("127.0.0.1", port)).makefile("rwb")
        self.receive()  # its greeting
        self.call("NewSession")

    def receive(self):
        length = b"".join(iter(lambda: self.stream.read(1) or b":", b":"))
        return json.loads(self.stream.read(int(length)))

    def call(self, name, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{name}", parameters]).encode()
        self.stream.write(b"%d:%b" % (len(message), message))
        self.stream.flush()
        _, _, error, result = self.receive()
        assert not error, error
        return result

    def element(self, selector):
        [found] = self.call("FindElement", using="css selector", value=selector)["value"].values()
        return found

    def press(self, keys):
        strokes = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.call("PerformActions", actions=[{"type": "key", "id": "keys", "actions": strokes}])

    def expect(self, selector, wanted):
        def text():
            return self.call("ExecuteScript", args=[selector], script=(
                "return document.querySelector(arguments[0])?.innerText ?? ''"))["value"]

        assert eventually(lambda: wanted in text()), f"{selector} has {text()!r}, not {wanted!r}"
        print(f"ok: {wanted}")


def visit(firefox, page):
    firefox.call("Navigate", url=f"{page.resolve().as_uri()}#policy=opt&refs=1+2+3+4")
    firefox.expect("#totals", "4 faults in 4 references")
    firefox.call("ElementSendKeys", id=firefox.element("[name=refs]"), text=" 5 5")
    firefox.expect("#totals", "5 faults in 6 references")

    firefox.call("ElementClick", id=firefox.element("#practice-mode"))
    firefox.expect("#prompt", "Read page 1: hit or fault?")
    firefox.press(f"f{ENTER}" * 3 + "f")
    firefox.call("ElementClick", id=firefox.element("#victims :last-child"))
    firefox.expect("#prompt", "Right: page 3 would do as well")

    firefox.call("ElementClick", id=firefox.element("#terminal-mode"))
    firefox.expect("#screen", "faultline$")
    firefox.press(f"time sort 6{LEFT}1{ENTER}exit{ENTER}")
    firefox.expect("#screen", "in 16 pages, all correct")
    firefox.expect("#ended", "The shell has ended.")


def main(page):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "user.js").write_text('user_pref("marionette.port", 0);\n')  # any free one
        port = Path(folder, "MarionetteActivePort")
        with subprocess.Popen([packages.require("firefox-esr"), "--headless", "--marionette",
                               "--no-remote", "--profile", folder], stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as process:
            try:
                visit(Firefox(int(eventually(lambda: port.exists() and port.read_text()))), page)
            finally:
                process.terminate()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
