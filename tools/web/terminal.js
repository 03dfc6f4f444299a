// The guest's shell, in xterm.js. It runs until it exits, or until the student stops it or boots
// another that works: no link, change of screen or refusal ends it.
//
// v86 can neither count instructions nor stop after one, so the kernel runs in real time, and
// whatever needs a single step is left out.

import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";
import { contents, file } from "./contents.js";
import { QuestionForm } from "./form.js";
import { LiveView, SCENES, WORKER } from "./live.js";
import { runMachine } from "./machine.js";
import { isOfTlb } from "./names.js";
import { checkQuestion, putInAddress } from "./question.js";
import { byId } from "./report/dom.js";
import { checkedFrames, settingOf, setupsFor } from "./setup.js";
import { PROMPT, Typist } from "./typist.js";

/**
 * @import { Policy, Setting } from "./contents.js"
 * @typedef {{stopper: AbortController, question: string, typist: Typist}} Shell
 */

const GROUPS = ["policy", "common", "program"];
const NEED_A_STEP = { "ref-on-load": 0, check: 1 }; // with these values
const OF_THE_VIRTUAL_CLOCK = ["memory-ns"];
const NO_STEP = "needs the CPU to stop after one instruction, which this emulator cannot do";
const BACKSPACE_WRAPS = "\x1b[?45h"; // so that a line that is wider than a phone can be edited
const CURSOR = { shown: "\x1b[?25h", hidden: "\x1b[?25l" };

/** @param {Setting} setting */
const suitsPrograms = ({ name, group }) =>
  GROUPS.includes(group) &&
  !(name in NEED_A_STEP) &&
  !OF_THE_VIRTUAL_CLOCK.includes(name) &&
  !name.startsWith("audit-") && // those are for grading, and one needs the CPU's watchpoints
  !isOfTlb(name);

/**
 * Why it cannot run programs here, or "".
 * @param {Policy} policy
 */
function obstacle(policy) {
  if (policy.needs_future) return "must know the future, and cannot know what you will type";
  return settingOf(policy, "ref-on-load")?.value ? "" : NO_STEP;
}

const form = new QuestionForm(
  "shell-form",
  contents.policies.filter((policy) => !obstacle(policy)),
  suitsPrograms,
  () => {
    putInAddress(link());
    form.clearError();
    showState();
  },
);

/** @type {Terminal | undefined} */
let screen;
/** @type {Shell | undefined} */
let running;
let live = new LiveView(); // of the latest shell
let booting = new AbortController();
let ending = ""; // what to say of the latest shell, once it is over

const link = () => new URLSearchParams([["mode", "terminal"], ...form.read()]);

function showState() {
  byId("screen-frame").classList.toggle("ended", !running && Boolean(ending));
  byId("ended").textContent = running ? "" : ending;
  byId("unbooted").hidden = !running || running.question === `${form.read()}`;
  for (const button of byId("shell").querySelectorAll("#keys button, #workers button, .stop"))
    button.toggleAttribute("disabled", !running);
}

function openScreen() {
  const terminal = new Terminal({ fontFamily: "ui-monospace, monospace", scrollback: 5000 });
  const fit = new FitAddon();
  terminal.loadAddon(fit);
  terminal.open(byId("screen"));
  terminal.onData((text) => running?.typist.type(text));
  // The browser has these keys: Tab to leave, Ctrl-V to paste, and Ctrl-C to copy what is selected.
  terminal.attachCustomKeyEventHandler(
    ({ key, ctrlKey }) =>
      !(key === "Tab" || (ctrlKey && (key === "v" || (key === "c" && terminal.hasSelection())))),
  );
  byId("screen").addEventListener("copy", () => terminal.clearSelection());

  function resize() {
    if (!byId("screen").clientWidth) return;
    terminal.options.fontSize = Number.parseFloat(getComputedStyle(byId("screen")).fontSize);
    fit.fit();
  }
  new ResizeObserver(resize).observe(byId("screen"));
  resize();
  return terminal;
}

/** @param {URLSearchParams} question */
function shellSetup(question) {
  const [setup] = setupsFor(question, GROUPS);
  const { policy } = setup;
  const frames = checkedFrames(
    "frames",
    question.get("frames") ?? `${contents.frames.program}`,
    policy,
    contents.frames.fewest,
  );
  if (obstacle(policy))
    throw new Error(`--policy cannot be ${policy.name} here: it ${obstacle(policy)}`);
  for (const [key, value] of Object.entries(NEED_A_STEP))
    if (Number(form.options().get(key)) === value)
      throw new Error(`--set ${key}=${value} ${NO_STEP}`);
  return {
    setup,
    words: [`frames=${frames}`, "console=1", "modelled-disk=1", "film=1", "--", "/bin/sh"],
  };
}

/**
 * The shell before it is stopped only when this one has shown its prompt.
 * @type {(question: URLSearchParams, stopper: AbortController) => Promise<unknown>}
 */
async function runShell(question, stopper) {
  const job = shellSetup(question);
  const files = new Map();
  for (const name of Object.keys(contents.files)) {
    if (name.startsWith("bin/")) files.set(name, await file(name));
  }

  const view = new LiveView();
  /** @param {Uint8Array} bytes */
  function onFilm(bytes) {
    view.take(bytes);
    live.draw();
  }

  let greeting = "";
  /** @type {(bytes: Uint8Array, type: (text: string) => void) => void} */
  function onConsole(bytes, type) {
    if (running?.stopper === stopper) {
      screen?.write(bytes);
      return running.typist.hear(bytes);
    }
    greeting += new TextDecoder().decode(bytes);
    if (stopper.signal.aborted || !greeting.endsWith(PROMPT)) return;
    running?.stopper.abort();
    running = { stopper, question: `${question}`, typist: new Typist(type) };
    running.typist.run(question.get("run") ?? "");
    live = view;
    booting = new AbortController();
    screen?.reset();
    screen?.write(BACKSPACE_WRAPS + CURSOR.shown + greeting);
    screen?.focus();
    showState();
    document.body.dataset.ready = "yes";
  }
  return runMachine({ ...job, files, signal: stopper.signal, onConsole, onFilm });
}

/** @param {URLSearchParams} [asked]  the link that filled the form */
async function boot(asked) {
  const stopper = new AbortController();
  booting.abort();
  booting = stopper;
  form.clearError();
  delete document.body.dataset.ready;

  let words = "The shell has ended.";
  try {
    checkQuestion(asked ?? form.read());
    await runShell(form.read(), stopper);
  } catch (failure) {
    if (stopper.signal.aborted) words = "Stopped.";
    else form.showError(/** @type {Error} */ (failure).message);
  }
  if (running?.stopper === stopper) {
    running = undefined;
    ending = `${words} Press “Boot again” for a new one.`;
    screen?.write(CURSOR.hidden);
    showState();
  }
  if (!stopper.signal.aborted) document.body.dataset.ready = "yes";
}

/** @param {URLSearchParams} [asked] */
function enter(asked) {
  screen ??= openScreen();
  showState();
  live.draw();
  if (running) screen.focus();
  if (running || (ending && !asked)) document.body.dataset.ready = "yes";
  else boot(asked);
}

export const terminalScreen = {
  section: byId("shell"),
  /** @param {URLSearchParams} question */
  open(question) {
    form.fill(question);
    enter(question);
  },
  enter: () => enter(),
  leave() {},
  link,
};

form.form.addEventListener("submit", (event) => {
  event.preventDefault();
  boot();
});
byId("stop-shell").addEventListener("click", () => running?.stopper.abort());
for (const [id, scene] of Object.entries(SCENES)) {
  byId(id).addEventListener("click", () => {
    form.fill(new URLSearchParams({ policy: form.read().get("policy") ?? "", ...scene }));
    putInAddress(link(), true);
    boot();
  });
}
byId("add-worker").addEventListener("click", () => running?.typist.run(WORKER));
byId("end-worker").addEventListener("click", () => running?.typist.run(live.lineToEndWorker()));
addEventListener("resize", () => live.draw());
for (const [id, text] of Object.entries({
  "ctrl-c": "\x03",
  up: "\x1b[A",
  left: "\x1b[D",
  right: "\x1b[C",
})) {
  byId(`key-${id}`).addEventListener("click", () => {
    running?.typist.type(text);
    screen?.focus();
  });
}

form.fill(new URLSearchParams());
form.field("frames")?.setAttribute("placeholder", `${contents.frames.program}`);
byId("left-out").textContent = contents.policies
  .filter(obstacle)
  .map(({ name }) => name)
  .join(", ");
