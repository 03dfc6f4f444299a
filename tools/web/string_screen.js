// The screens "A string" and "Practice", which share a form. The answer follows the form: each
// change stops the run before it, and starts another.

import { clearAnswer, drawAnswer, revealStep, showAnswer } from "./answer_view.js";
import { contents } from "./contents.js";
import { exerciseString, newSeed } from "./exercise.js";
import { QuestionForm } from "./form.js";
import { inPagesWords } from "./messages.js";
import { Practice } from "./practice.js";
import { checkQuestion, MOST_CHARACTERS, putInAddress, READER_KEYS } from "./question.js";
import { byId, element } from "./report/dom.js";
import { Stepper } from "./report/stepper.js";
import { withCommas } from "./report/units.js";
import { findPolicy } from "./setup.js";
import { answer, MOST_REFERENCES, STRING_GROUPS } from "./strings.js";

/**
 * @import { Field } from "./form.js"
 * @import { Answer } from "./strings.js"
 */

const EXAMPLE = "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1";
const TYPING_MILLISECONDS = 300;

const form = new QuestionForm(
  "string-form",
  contents.policies,
  ({ group }) => STRING_GROUPS.includes(group),
  edited,
);
const explainBox = /** @type {HTMLInputElement} */ (byId("explain"));
const walkBox = /** @type {HTMLInputElement} */ (byId("show-walk"));
const stepper = new Stepper(stepped);
const practice = new Practice(drawAnswer, moved);

let isPractice = false;
let exercise = ""; // the seed that made the string, until the string is changed
let step = ""; // as in a link; "" for the last
let practised = new URLSearchParams(); // the link to Practice, as it was left
/** @type {Field | undefined} */
let typedIn;
let stopper = new AbortController();
let isDrawing = false;

// ---- The link ----

function link() {
  const question = new URLSearchParams([
    ...(isPractice ? [["mode", "practice"]] : []),
    ...form.read(),
  ]);
  if (isPractice && exercise) {
    question.delete("refs");
    question.set("exercise", exercise);
  }
  if (explainBox.checked) question.set("explain", "1");
  if (walkBox.checked) question.set("walk", "1");
  for (const [key, value] of isPractice ? practice.position : [["step", step]])
    if (value) question.set(key, value);
  return question;
}

function moved() {
  putInAddress(link());
  revealStep();
}

/** A tick has its reference's number, so the second tick after reference 7 is 7.2. */
function placeInLink() {
  const [number, after = 0] = step.split(".").map(Number);
  const place = stepper.runs[0].steps.findIndex((each) => each.number === number);
  return step && place >= 0 ? place + after : Infinity;
}

/** @param {number} at */
function stepped(at) {
  const { steps } = stepper.runs[0];
  const { number } = steps[at];
  const after = at - steps.findIndex((each) => each.number === number);
  step = at === steps.length - 1 ? "" : `${number}${after ? `.${after}` : ""}`;
  drawAnswer({ at, current: at });
  if (!isDrawing) moved();
}

// ---- From the form to the answer ----

/** Brings what depends on other fields up to date. */
function settleForm() {
  const question = form.read();
  const policies = ["policy", "versus"].map((key) => findPolicy(question.get(key) ?? ""));
  const usesTicks = policies.some((policy) => policy?.uses_ticks);
  const frames =
    Math.max(Number.parseInt(question.get("frames") ?? "", 10), 1) || contents.frames.string;
  const refs = form.field("refs");

  if (exercise && refs) refs.value = exerciseString(Number(exercise), frames, policies[0]);
  byId("tick-field").hidden = !(
    usesTicks ||
    question.has("tick") ||
    typedIn?.name === "tick" ||
    form.options().get("clear-on-tick") === "1"
  );
  byId("versus-frames-field").hidden = !question.has("versus");
  byId("strings").classList.toggle("practising", isPractice);
  byId("strings").classList.toggle("with-walk", walkBox.checked);
  byId("steps").hidden = isPractice;
  byId("practice").hidden = !isPractice;
}

/** @param {Answer} found */
function show({ runs, notes, printed }) {
  const { references, pages } = contents.stepped;
  if (isPractice && !runs[0].table) {
    throw new Error(
      `this input is too long to practise on: the limits are ${withCommas(references)} references and ${pages} pages`,
    );
  }
  for (const name of ["frames", "versus-frames"])
    form.field(name)?.setAttribute("placeholder", `${runs[0].states.frames}`);
  form.field("tick")?.setAttribute("placeholder", `${runs[0].states.tick_every}`);
  byId("notes").replaceChildren(
    ...notes.map((note) => element("p", "", ...inPagesWords(form, note))),
    ...printed.map((text) => element("p", "", text)),
  );
  showAnswer(runs, isPractice);
  stepper.runs = runs.map(({ states }) => states);
  byId("steps").hidden = isPractice || !runs[0].table;
  isDrawing = true;
  if (isPractice) practice.begin(runs[0].states);
  else if (runs[0].table) stepper.show(placeInLink());
  isDrawing = false;
}

/**
 * Until the new answer comes, the old one is faded and cannot be used.
 * @param {boolean} isBusy
 */
function markBusy(isBusy) {
  byId("answer").inert = isBusy;
  byId("running").hidden = !isBusy;
  byId("stopped").hidden = true;
  if (isBusy) byId("totals").textContent = "";
  if (isBusy) delete document.body.dataset.ready;
  else document.body.dataset.ready = "yes";
}

/**
 * Resolves to whether its answer is on the screen.
 * @param {{wait?: number, asked?: URLSearchParams}} how  `asked` is the link that filled the form
 */
async function run({ wait = 0, asked }) {
  const own = new AbortController();
  stopper.abort();
  stopper = own;
  markBusy(true);
  try {
    if (wait) await new Promise((resolve) => setTimeout(resolve, wait));
    own.signal.throwIfAborted();
    form.clearError();
    checkQuestion(asked ?? form.read());
    const how = { runs: isPractice ? 1 : 2, explain: explainBox.checked };
    const found = await answer(form.read(), how, own.signal);
    own.signal.throwIfAborted();
    markBusy(false);
    show(found);
    return true;
  } catch (failure) {
    if (own.signal.aborted) return false;
    own.abort(); // if one of two machines failed, the other is still running
    clearAnswer();
    form.showError(/** @type {Error} */ (failure).message);
    markBusy(false);
    return false;
  }
}

/** @param {{asked?: URLSearchParams}} how */
async function runAndFocus(how = {}) {
  const focused = document.activeElement;
  if (!(await run(how)) || ![focused, document.body].includes(document.activeElement)) return;
  if (isPractice) practice.focus();
  else byId("answer").focus({ preventScroll: true });
  if (location.hash) revealStep(); // a first visit starts at the form
}

/** @param {Field} field */
function edited(field) {
  const isTyped = !(field instanceof HTMLSelectElement);
  const isNewPlace = !isTyped || field !== typedIn;
  typedIn = field;
  if (field.name === "refs") [exercise, step] = ["", ""];
  if (isPractice) practice.goTo(new URLSearchParams());
  settleForm();
  putInAddress(link(), isNewPlace);
  run({ wait: isTyped ? TYPING_MILLISECONDS : 0 });
}

// ---- Coming and going ----

/** @param {URLSearchParams} question */
function open(question) {
  isPractice = question.get("mode") === "practice";
  if (!question.size && findPolicy("fifo")) question.set("policy", "fifo");
  exercise = question.has("refs") ? "" : (question.get("exercise") ?? "");
  if (!question.has("refs")) question.set("refs", EXAMPLE);
  explainBox.checked = (question.get("explain") ?? "0") !== "0";
  walkBox.checked = (question.get("walk") ?? "0") !== "0";
  typedIn = undefined;
  if (isPractice) practice.goTo(question);
  else step = question.get("step") ?? "";
  form.fill(question);
  settleForm();
  runAndFocus({ asked: question });
}

/** The question goes from one screen to the other, unless Practice is under way. @param {string} mode */
function enter(mode) {
  const question = form.read().get("refs") || exercise ? link() : new URLSearchParams();
  if (isPractice !== (mode === "practice")) {
    for (const key of ["mode", "exercise", "answers", "step"]) question.delete(key);
    if (exercise) question.set("refs", form.read().get("refs") ?? "");
    if (mode === "practice") question.set("mode", mode);
  }
  open(mode === "practice" && practised.has("answers") ? new URLSearchParams(practised) : question);
}

function leave() {
  if (isPractice) practised = link();
}

export const stringScreen = { section: byId("strings"), open, enter, leave, link };

// ---- Controls ----

form.form.addEventListener("keydown", (event) => {
  const isLine = event.target instanceof HTMLInputElement || event.target === form.field("refs");
  if (event.key !== "Enter" || event.shiftKey || event.isComposing || !isLine) return;
  event.preventDefault();
  runAndFocus();
});

for (const box of [explainBox, walkBox]) {
  box.addEventListener("change", async () => {
    settleForm();
    putInAddress(link());
    if (box === explainBox && (await run({}))) box.focus({ preventScroll: true });
  });
}

for (const button of document.querySelectorAll(".new-exercise")) {
  button.addEventListener("click", () => {
    const question = link();
    for (const key of ["refs", "answers", "step", ...READER_KEYS])
      if (key !== "tick" && key !== "tlb") question.delete(key);
    question.set("exercise", newSeed());
    putInAddress(question, true);
    open(question);
  });
}

byId("stop").addEventListener("click", () => {
  stopper.abort();
  clearAnswer();
  markBusy(false);
  byId("stopped").hidden = false;
});
byId("run-again").addEventListener("click", () => runAndFocus());

byId("table").addEventListener("click", ({ target }) => {
  const place = target instanceof HTMLElement && target.dataset.step;
  if (place && !isPractice) stepper.show(Number(place));
});

form.field("format")?.append(...contents.formats.map((name) => new Option(name)));
form.field("frames")?.setAttribute("placeholder", `${contents.frames.string}`);
byId("limits").textContent =
  `The limits here are ${withCommas(MOST_REFERENCES)} references, ${withCommas(MOST_CHARACTERS)} characters and ${withCommas(contents.frames.most)} frames.`;
clearAnswer();
