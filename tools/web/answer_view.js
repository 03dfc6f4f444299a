// Shows an answer: the table of one run or two, the current step beside it, and the machine below.

import { contents } from "./contents.js";
import { copy, TABLE_FORMS } from "./copy.js";
import { withoutFlags } from "./messages.js";
import { byId, element, setLines } from "./report/dom.js";
import { addCopy, StepView } from "./report/step_view.js";
import { countsSoFar, isOver } from "./report/stepper.js";
import { clamp, withCommas } from "./report/units.js";
import { findPolicy } from "./setup.js";
import { drawTable, gridOf, measure, partAround } from "./table.js";

/**
 * @import { Run } from "./report/run.js"
 * @import { Told } from "./strings.js"
 * @import { Grid, Sight } from "./table.js"
 */

const [LEAST_REMS, USUAL_REMS, MOST_REMS] = [0.8, 1, 1.6]; // of the table's type
const BELOW_REMS = 9; // for the totals, which a large table leaves in view
const PAPER_EMS = 48;
const SOFT_FAULTS =
  "A soft fault counts as a hit. It is a trap on a page that is in memory, which lets the kernel see that the page was used.";

/** @type {{told: Told, part: (id: string) => HTMLElement, step?: StepView}[]} */
let views = [];
/** @type {Grid | undefined} */
let grid;
/** @type {Sight} */
let sight = { at: 0, current: 0 };
let isPractice = false;

/** The start as it was read, without the columns that it does not give. @param {Run} run */
function drawStart({ start, steps, frame_names: names, uses_ticks: usesTicks }) {
  const headings = Object.keys(start[0] ?? {}).filter((key) => start.some((row) => row[key]));
  /** @type {(tag: "th" | "td", texts: string[]) => HTMLElement} */
  const line = (tag, texts) => element("tr", "", ...texts.map((text) => element(tag, "", text)));
  const [{ hand, time }] = steps;

  byId("start-read").hidden = !start.length;
  byId("start-table").replaceChildren(
    line("th", headings),
    ...start.map((row) =>
      line(
        "td",
        headings.map((key) => row[key]),
      ),
    ),
  );
  byId("start-remarks").textContent = [
    "The pages are in the order of loading.",
    hand !== undefined && names[hand] ? `The hand starts at frame ${names[hand]}.` : "",
    usesTicks ? `The time starts at ${time}.` : "",
  ].join(" ");
}

/** Until a run has its parts, an empty `totals` stands in for them. */
export function clearAnswer() {
  views = [];
  grid = undefined;
  byId("answer").hidden = true;
  for (const id of ["stories", "machines", "at-hand", "paper"]) byId(id).replaceChildren();
  byId("all-totals").replaceChildren(Object.assign(element("p", ""), { id: "totals" }));
}

/** @type {(told: Told, run: Run, prefix: string, isOfTwo: boolean) => (typeof views)[0]} */
function addRun(told, run, prefix, isOfTwo) {
  const name = () => element("h2", "run-name", isOfTwo ? told.setup : "");
  const part = addCopy("run-totals", byId("all-totals"), prefix);
  part("whose").replaceWith(name());
  if (!told.table) return { told, part };

  const machine = element("div", "view", name());
  byId("machines").append(machine);
  const step = new StepView(machine, run, contents.masks, prefix);
  const tlb = isOfTwo ? [] : [step.part("tlb-panel")]; // two would not fit beside the table
  byId("stories").append(element("div", "", name(), step.part("words"), ...tlb));
  return { told, part, step };
}

/** @type {(runs: Told[], practising: boolean) => void} */
export function showAnswer(runs, practising) {
  const [{ title, subtitle, states, table }] = runs;
  // To know a page's next use is to know the victim.
  const secret = practising && findPolicy(states.policy)?.needs_future ? states.value_name : "";

  clearAnswer();
  isPractice = practising;
  byId("all-totals").replaceChildren();
  byId("answer").hidden = false;
  byId("answer").classList.toggle("stepless", !table);
  byId("title").textContent = runs[1] ? runs.map(({ setup }) => setup).join(", against ") : title;
  byId("subtitle").textContent = withoutFlags(
    runs.find((run) => run.states.uses_ticks)?.subtitle ?? subtitle,
  );
  drawStart(states);
  views = runs.map((told, i) =>
    addRun(
      told,
      secret ? { ...told.states, value_name: "" } : told.states,
      i ? "versus-" : "",
      runs.length > 1,
    ),
  );
  // To choose a victim, the student needs the frames' bits.
  if (practising && views[0].step) byId("at-hand").append(views[0].step.part("frames-panel"));
  grid = table && gridOf(runs, secret);
  if (grid) return;

  const { references, pages } = contents.stepped;
  byId("legend").textContent =
    `Only the totals are shown, because the input has more than ${withCommas(references)} references or ticks, or more than ${pages} pages.`;
  drawTotals();
}

function drawTotals(at = sight.at) {
  for (const { told, part } of views) {
    const isKnown = !grid || isOver(told.states, at);
    const [first, ...rest] = isKnown
      ? told.totals
      : ["", `So far: ${countsSoFar(told.states, at)}.`];
    part("totals").textContent = first;
    setLines(part("more-totals"), "p", rest);
    part("soft-faults").textContent = isKnown && told.has_soft_faults ? SOFT_FAULTS : "";
  }
}

/**
 * Larger than usual if all is then still in view; smaller if one block would not fit in the window.
 * @type {(box: HTMLElement, shown: Grid) => number}
 */
function typeSize(box, shown) {
  const rem = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
  const { labels, column, height } = measure(shown);
  const across = box.clientWidth / (labels + column * shown.columns);
  const room = innerHeight - box.getBoundingClientRect().top - scrollY;
  const large = Math.min(across, (room - BELOW_REMS * rem) / height);
  const size = Math.min(
    Math.max(large, USUAL_REMS * rem),
    (innerHeight - byId("bar").offsetHeight) / height,
  );
  return Math.floor(clamp(size, LEAST_REMS * rem, MOST_REMS * rem));
}

/** @param {Sight} now */
export function drawAnswer(now = sight) {
  sight = now;
  if (!grid || !byId("table").clientWidth) return;
  const box = byId("table");
  const size = typeSize(box, grid);
  const [from, to] = partAround(grid, sight.current);
  const [{ table, states }] = views.map(({ told }) => told);
  const [least, most] = [from, to - 1].map(
    (column) => states.steps[column + (grid?.first ?? 0)].number || 1,
  );
  const isPart = to - from < grid.columns;

  box.style.fontSize = `${size}px`;
  drawTable(box, grid, [from, to], box.clientWidth / size, sight);
  byId("legend").textContent =
    `${table?.legend} ${isPart ? `These are steps ${withCommas(least)} to ${withCommas(most)}: move to another step to see the rest.` : ""}`.trim();
  drawTotals();
  for (const { step } of views) step?.show(sight.at);
}

/** Scrolls the window as little as brings the current step's block into view. */
export function revealStep() {
  const marked = byId("table").querySelector(".current")?.closest("table");
  const side = byId("side");
  const isBelow = side.offsetLeft === byId("board").offsetLeft;
  if (!marked) return;
  marked.style.scrollMargin = `${byId("bar").offsetHeight}px 0 ${isBelow ? side.offsetHeight : 0}px`;
  marked.scrollIntoView({ block: "nearest" });
}

/** Paper has every step and every reason, but in Practice only those that have been answered. */
function drawPaper() {
  if (!grid) return;
  const at = isPractice ? sight.at : views[0].told.states.steps.length - 1;
  const table = element("div", "textbook");
  drawTable(table, grid, [0, grid.columns], PAPER_EMS, { at, current: -1 });
  const reasons = views.flatMap(({ told: { setup, states } }) => [
    element("h2", "", views[1] ? setup : ""),
    ...states.steps
      .filter((step, place) => step.reason && place <= at)
      .map((step) =>
        element("p", "", element("b", "", `Step ${step.number}. `), step.reason ?? ""),
      ),
  ]);
  byId("paper").replaceChildren(
    table,
    element("p", "key", views[0].told.table?.legend ?? ""),
    ...reasons,
  );
  drawTotals(at);
}

addEventListener("beforeprint", drawPaper);
addEventListener("afterprint", () => drawAnswer());
matchMedia("print").addEventListener("change", ({ matches }) =>
  matches ? drawPaper() : drawAnswer(),
);

for (const [form, textsOf] of Object.entries(TABLE_FORMS))
  byId(`copy-${form}`).addEventListener(
    "click",
    () => grid && copy(textsOf(grid), byId("table-copied")),
  );

// A phone's height changes as it scrolls, and that must not move the table.
let width = innerWidth;
addEventListener("resize", () => {
  if (width !== innerWidth) drawAnswer();
  width = innerWidth;
});
