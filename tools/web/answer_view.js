// Shows an answer: one run or two, to step through or to practise on.

import { Practice } from "./practice.js";
import { byId, setLines } from "./report/dom.js";
import { Stepper } from "./report/stepper.js";
import { RunView } from "./run_view.js";

/** @import { Answer } from "./strings.js" */

const explainBox = /** @type {HTMLInputElement} */ (byId("explain"));

/** @type {RunView[]} */
let views = [];
let redraw = () => {};

/** @type {(at: number, current: number) => void} */
function draw(at, current) {
  redraw = () => {
    for (const view of views) view.show(at, current, explainBox.checked);
  };
  redraw();
}

const stepper = new Stepper((at) => draw(at, at));
const practice = new Practice(draw);

/** Until a run has its parts, an empty `totals` stands in for them. */
export function clearAnswer() {
  views = [];
  redraw = () => {};
  byId("answer").hidden = true;
  byId("runs").replaceChildren(Object.assign(document.createElement("p"), { id: "totals" }));
}

/** @type {(answer: Answer, isPractice: boolean) => void} */
export function showAnswer({ setups, runs, notes }, isPractice) {
  const hasSteps = runs[0].steps.length > 1;
  byId("answer").hidden = false;
  byId("answer").classList.toggle("practising", isPractice);
  byId("steps").hidden = isPractice || !hasSteps;
  byId("practice").hidden = !isPractice;
  byId("explaining").hidden = !hasSteps;
  setLines(
    byId("notes"),
    "p",
    notes.map((note) => `Note: ${note}`),
  );
  byId("runs").replaceChildren();
  views = runs
    .slice(0, isPractice ? 1 : 2)
    .map((run, i) => new RunView(byId("runs"), setups[i], run, i ? "versus-" : ""));
  stepper.runs = runs;
  // To choose a victim, the student needs the frames' bits beside the question.
  byId("at-hand").replaceChildren((isPractice && views[0].step?.part("frames-panel")) || "");
  if (isPractice) practice.begin(runs[0]);
  else if (hasSteps) stepper.show(Infinity);
}

export function focusAnswer() {
  byId("answer").focus({ preventScroll: true });
  if (!byId("practice").hidden) practice.focus();
  if (byId("answer").getBoundingClientRect().top > innerHeight / 2) byId("answer").scrollIntoView();
}

explainBox.addEventListener("change", () => redraw());
// A phone's height changes as it scrolls, and that must not move the table.
let width = innerWidth;
addEventListener("resize", () => {
  if (width !== innerWidth) redraw();
  width = innerWidth;
});
byId("runs").addEventListener("click", ({ target }) => {
  const step = target instanceof HTMLElement && target.dataset.step;
  if (step && !byId("steps").hidden) stepper.show(Number(step));
});
