// The screen "Translate". The working follows the form, and no machine is booted.

import { contents } from "./contents.js";
import { exerciseTranslation, newSeed } from "./exercise.js";
import { QuestionForm } from "./form.js";
import { inPagesWords } from "./messages.js";
import { runProgram } from "./programs.js";
import { checkQuestion, putInAddress } from "./question.js";
import { byId, element } from "./report/dom.js";
import { askedPart, isRight, markedPart, shownPart } from "./working.js";

/**
 * @import { Field } from "./form.js"
 * @import { Part } from "./working.js"
 */

const EXAMPLE = { addresses: "0xbf6fc123", machine: contents.machines[0] };
const OWN_MACHINE = ["address-bits", "page-size", "entry-bytes", "levels"];
const TYPING_MILLISECONDS = 300;

const form = new QuestionForm("translate-form", [], () => false, edited);
const practiseBox = /** @type {HTMLInputElement} */ (byId("practise"));

let exercise = ""; // the seed that filled the form, until the form is changed
/** @type {string[][]} */
let replies = []; // to each part that has been checked
/** @type {Part[]} */
let parts = [];
/** @type {Field | undefined} */
let typedIn;
let latestRun = 0;
let wasOpened = false;

/** @param {URLSearchParams} question */
const namesMachine = (question) => ["machine", ...OWN_MACHINE].some((key) => question.has(key));

function link() {
  const question = new URLSearchParams([
    ["mode", "translate"],
    ...(exercise ? [["exercise", exercise]] : questionInForm()),
  ]);
  if (practiseBox.checked) question.set("practise", "1");
  if (practiseBox.checked && replies.length)
    question.set("replies", replies.map((each) => each.join(";")).join("|"));
  return question;
}

// ---- Showing ----

/** @param {string[]} given */
function takeReplies(given) {
  replies.push(given.map((text) => text.replace(/[;|]/g, " ")));
  putInAddress(link());
  draw();
  const [marked, next] = [...byId("working").children].slice(replies.length - 1);
  next?.querySelector("input")?.focus({ preventScroll: true });
  marked.scrollIntoView({ block: "start" });
}

/** Practice asks one part at a time, since the working of one may give away the next. */
function draw() {
  const asked = parts.filter(({ questions }) => questions.length);
  const marked = asked.slice(0, replies.length);
  const marks = marked.flatMap(({ questions }, i) =>
    questions.map((each, place) => isRight(each, replies[i][place])),
  );
  const next = asked[marked.length];
  const score = `You had ${marks.filter(Boolean).length} of ${marks.length} right.`;

  if (!practiseBox.checked || !asked.length)
    byId("working").replaceChildren(...parts.map(shownPart));
  else
    byId("working").replaceChildren(
      ...marked.map((part, i) => markedPart(part, replies[i])),
      next ? askedPart(next, takeReplies) : element("section", "headline", score),
    );
}

/** @param {{title?: string, notes?: string[], working?: Part[]}} told */
function show({ title = "", notes = [], working = [] }) {
  parts = working;
  byId("machine-title").textContent = title;
  byId("translate-notes").replaceChildren(
    ...notes.map((note) => element("p", "", ...inPagesWords(form, note))),
  );
  draw();
  byId("translated").inert = false;
  document.body.dataset.ready = "yes";
}

// ---- From the form to the working ----

/** With nothing said of the machine, it is the one that the empty fields show. */
function questionInForm() {
  const question = form.read();
  if (!namesMachine(question))
    question.set("address-bits", form.field("address-bits")?.getAttribute("placeholder") ?? "");
  return question;
}

/** @param {URLSearchParams} question */
const flagsOf = (question) =>
  [...question].flatMap(([key, text]) => [key === "addresses" ? "--text" : `--${key}`, text]);

/** @param {{wait?: number, asked?: URLSearchParams}} how  `asked` is the link that filled the form */
async function run({ wait = 0, asked }) {
  const own = ++latestRun;
  const question = questionInForm();
  for (const each of form.form.querySelectorAll(".own-machine"))
    each.toggleAttribute(
      "hidden",
      question.has("machine") && !OWN_MACHINE.some((key) => question.has(key)),
    );
  byId("translated").inert = true;
  delete document.body.dataset.ready;
  await new Promise((resolve) => setTimeout(resolve, wait));
  if (own !== latestRun) return;
  try {
    form.clearError();
    checkQuestion(asked ?? question);
    const { output } = await runProgram("translate", flagsOf(question));
    if (own === latestRun) show(JSON.parse(output));
  } catch (failure) {
    if (own !== latestRun) return;
    show({});
    form.showError(/** @type {Error} */ (failure).message);
  }
}

/** @param {Field} field */
function edited(field) {
  const isTyped = !(field instanceof HTMLSelectElement);
  if (field.name === "machine")
    for (const own of form.fields) if (OWN_MACHINE.includes(own.name)) own.value = "";
  [exercise, replies] = ["", []];
  putInAddress(link(), !isTyped || field !== typedIn);
  typedIn = field;
  run({ wait: isTyped ? TYPING_MILLISECONDS : 0 });
}

// ---- Coming and going ----

/** @param {URLSearchParams} question */
function open(question) {
  const isDescribed = form.fields.some(({ name }) => question.has(name));
  exercise = isDescribed ? "" : (question.get("exercise") ?? "");
  const filled = new URLSearchParams(
    isDescribed ? question : exercise ? exerciseTranslation(Number(exercise)) : EXAMPLE,
  );
  if (!namesMachine(filled)) filled.set("machine", EXAMPLE.machine);

  wasOpened = true;
  typedIn = undefined;
  practiseBox.checked = (question.get("practise") ?? "0") !== "0";
  replies =
    question
      .get("replies")
      ?.split("|")
      .map((each) => each.split(";")) ?? [];
  form.fill(filled);
  run({ asked: question });
}

export const translateScreen = {
  section: byId("translation"),
  open,
  enter: () => open(wasOpened ? link() : new URLSearchParams()),
  leave() {},
  link,
};

// ---- Controls ----

form.field("machine")?.prepend(...contents.machines.map((name) => new Option(name)));
form.form.addEventListener("submit", (event) => event.preventDefault());

practiseBox.addEventListener("change", () => {
  replies = [];
  putInAddress(link());
  draw();
});

byId("new-translation").addEventListener("click", () => {
  const question = new URLSearchParams({ mode: "translate", exercise: newSeed(), practise: "1" });
  putInAddress(question, true);
  open(question);
});
