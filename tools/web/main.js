// The page's screens, and the way between them.
//
//   string_screen.js, terminal.js,
//   translate_screen.js                  the screens
//   question.js, form.js, setup.js       a question: in the address, in a form, and for the kernel
//   names.js, messages.js                the page's own words for options and for flags
//   strings.js, programs.js, machine.js  answering it: the project's C; the kernel, in worker.js
//   answer_view.js, table.js, copy.js    showing the answer, with the stepper of `faultline report`
//   practice.js, exercise.js             asking for it first
//   live.js, typist.js                   beside the terminal: memory as it is now; typing for a link
//   working.js                           showing a translation's working, or asking for it first

import { copy } from "./copy.js";
import { linkTo, putInAddress, questionInAddress } from "./question.js";
import { byId } from "./report/dom.js";
import { stringScreen } from "./string_screen.js";
import { terminalScreen } from "./terminal.js";
import { translateScreen } from "./translate_screen.js";

/**
 * @typedef {object} Screen
 * @property {HTMLElement} section
 * @property {(question: URLSearchParams) => void} open  at a link
 * @property {(mode: string) => void} enter  by its button, as it was left
 * @property {() => void} leave
 * @property {() => URLSearchParams} link  to all that it shows
 */

/** @type {Map<string, Screen>} */
const SCREENS = new Map(
  Object.entries({
    string: stringScreen,
    practice: stringScreen,
    translate: translateScreen,
    terminal: terminalScreen,
  }),
);

/** @type {Screen} */
let shown = stringScreen;

/** @param {string} mode */
function show(mode) {
  shown.leave();
  shown = SCREENS.get(mode) ?? stringScreen;
  for (const [each, screen] of SCREENS) {
    byId(`${each}-mode`).setAttribute("aria-pressed", `${each === mode}`);
    screen.section.hidden = screen !== shown;
  }
}

function followAddress() {
  const question = questionInAddress();
  show(question.get("mode") ?? "string");
  shown.open(question);
}

for (const mode of SCREENS.keys()) {
  byId(`${mode}-mode`).addEventListener("click", () => {
    show(mode);
    shown.enter(mode);
    putInAddress(shown.link(), true);
  });
}

byId("copy-link").addEventListener("click", () =>
  copy({ "text/plain": linkTo(shown.link()) }, byId("link-copied")),
);
addEventListener("hashchange", followAddress);
followAddress();
