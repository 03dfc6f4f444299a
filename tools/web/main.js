// The page's three modes, and the way from a question to its answer.
//
//   question.js, form.js, setup.js    the question: in the address, in the form, and checked
//   strings.js, terminal.js           answering it, for a string and for the shell
//   reader.js, machine.js             the project's reader; the kernel, in worker.js
//   answer_view.js, run_view.js,
//   table.js, words.js, practice.js   showing the answer, with the stepper of `faultline report`

import { clearAnswer, focusAnswer, showAnswer } from "./answer_view.js";
import { contents } from "./contents.js";
import { QuestionForm } from "./form.js";
import { checkQuestion, MOST_CHARACTERS, putInAddress, questionInAddress } from "./question.js";
import { byId, find } from "./report/dom.js";
import { withCommas } from "./report/units.js";
import { findPolicy } from "./setup.js";
import { answer, MOST_REFERENCES, STRING_GROUPS } from "./strings.js";
import { obstacle, runShell, suitsPrograms } from "./terminal.js";

const MODES = ["string", "practice", "terminal"];
const EXAMPLE = "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1";

/** The string's half of the page, or the terminal's. Each runs one job at a time. */
class Half {
  stopper = new AbortController();

  /**
   * @param {string} id
   * @param {QuestionForm} fields
   */
  constructor(id, fields) {
    this.section = byId(id);
    this.fields = fields;
    this.stopButton = find(".stop", this.section);
    this.stopButton.addEventListener("click", () => {
      this.stopper.abort();
      find("[type=submit]", this.section).focus();
    });
    fields.form.addEventListener("submit", (event) => {
      event.preventDefault();
      askForm();
    });
  }

  get isBusy() {
    return !this.stopButton.hasAttribute("disabled");
  }

  /** @type {(status: string, error?: string) => void} */
  say(status, error = "") {
    find("[role=status]", this.section).textContent = status;
    find("[role=alert]", this.section).textContent = error;
  }

  /**
   * Stops the job before, whose end then changes nothing.
   * @param {(signal: AbortSignal) => Promise<string>} job  resolves to what to say at its end
   */
  async start(job) {
    const stopper = new AbortController();
    this.stopper.abort();
    this.stopper = stopper;
    this.stopButton.toggleAttribute("disabled", false);
    this.say("The kernel is running…");
    delete document.body.dataset.ready;

    const [status, error] = await job(stopper.signal).then(
      (ending) => [ending],
      (/** @type {Error} */ failure) =>
        stopper.signal.aborted ? ["Stopped."] : ["", failure.message],
    );
    stopper.abort(); // if one of two machines failed, the other is still running
    if (this.stopper !== stopper) return;
    this.stopButton.toggleAttribute("disabled", true);
    this.say(status, error);
    const said = byId(byId("answer").hidden ? "error" : "notes").textContent;
    byId("flag-key").hidden = !said?.includes(" --");
    document.body.dataset.ready = "yes";
  }
}

const forPrograms = contents.policies.filter((policy) => !obstacle(policy));
const strings = new Half(
  "strings",
  new QuestionForm("string-form", contents.policies, ({ group }) => STRING_GROUPS.includes(group)),
);
const shell = new Half("shell", new QuestionForm("shell-form", forPrograms, suitsPrograms));
const explainBox = /** @type {HTMLInputElement} */ (byId("explain"));
let mode = "string";

const half = () => (mode === "terminal" ? shell : strings);

/** @param {string} name */
function showMode(name) {
  mode = name;
  for (const each of MODES) byId(`${each}-mode`).setAttribute("aria-pressed", `${each === mode}`);
  strings.section.hidden = half() !== strings;
  shell.section.hidden = half() !== shell;
  byId("versus-field").hidden = mode === "practice";
}

/** @type {(question: URLSearchParams, isTyped: boolean) => void} */
function ask(question, isTyped) {
  if (half() === strings) clearAnswer();
  half().start(async (signal) => {
    checkQuestion(question);
    if ((question.get("mode") ?? "string") !== mode)
      throw new Error(`mode must be one of: ${MODES.join(", ")}`);
    if (isTyped) putInAddress(question);
    if (mode === "terminal") {
      await runShell(question, signal, () => {
        document.body.dataset.ready = "yes";
      });
      return "The shell has ended.";
    }
    const found = await answer(question, signal);
    signal.throwIfAborted();
    showAnswer(found, question.get("mode") === "practice");
    if (!question.has("frames")) strings.fields.suggestFrames(found.runs[0].frames);
    if (isTyped) focusAnswer();
    return "";
  });
}

function questionInForm() {
  const first = mode === "string" ? [] : [["mode", mode]];
  const last = explainBox.checked && half() === strings ? [["explain", "1"]] : [];
  return new URLSearchParams([...first, ...half().fields.read(), ...last]);
}

function askForm() {
  ask(questionInForm(), true);
}

function askAddress() {
  const question = questionInAddress();
  showMode(MODES.find((each) => each === question.get("mode")) ?? "string");
  if (!question.size && findPolicy("fifo")) question.set("policy", "fifo");
  if (half() === strings && !question.has("refs")) question.set("refs", EXAMPLE);
  explainBox.checked = (question.get("explain") ?? "0") !== "0";
  half().fields.fill(question);
  ask(question, false);
}

/** A shell that is running goes on while the other modes are shown. */
for (const each of MODES) {
  byId(`${each}-mode`).addEventListener("click", () => {
    showMode(each);
    if (half() === shell && shell.isBusy) putInAddress(questionInForm());
    else askForm();
  });
}

find("[name=refs]").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  askForm();
});

byId("copy-link").addEventListener("click", async () => {
  const question = questionInForm();
  try {
    checkQuestion(question);
    putInAddress(question);
    await navigator.clipboard.writeText(location.href);
    strings.say("The link is copied.");
  } catch {
    strings.say("The link could not be copied. Press Run, and copy it from the address bar.");
  }
});

byId("limits").textContent =
  `The limits here are ${withCommas(MOST_REFERENCES)} references, ${withCommas(MOST_CHARACTERS)} characters and ${withCommas(contents.frames.most)} frames.`;
byId("left-out").textContent = contents.policies
  .filter(obstacle)
  .map(({ name }) => name)
  .join(", ");
strings.fields.fill(new URLSearchParams({ refs: EXAMPLE }));
shell.fields.fill(new URLSearchParams());
strings.fields.suggestFrames(contents.frames.string);
shell.fields.suggestFrames(contents.frames.program);
addEventListener("hashchange", askAddress);
askAddress();
