// Asks "hit or fault, and which victim?" before each reference, and then gives the reason.

import { bindControls, byId, element, setLines } from "./report/dom.js";
import { referenceName, story } from "./report/story.js";

/** @import { Run, Step } from "./report/run.js" */

/** @type {(step: Step, fault: boolean, victim?: string) => [boolean, string]} */
function judge(step, fault, victim) {
  const truth = !step.fault
    ? "it is a hit"
    : step.victim
      ? `it is a fault, and the victim is page ${step.victim.page}`
      : "it is a fault, with no victim";
  if (fault !== step.fault) return [false, `No: ${truth}.`];
  if (victim !== undefined && step.victim && victim !== step.victim.page) {
    return [
      false,
      `It is a fault, but the victim is page ${step.victim.page}, not page ${victim}.`,
    ];
  }
  return [true, `Right: ${truth}.`];
}

export class Practice {
  /** @type {Step[]} */
  steps = [];
  /** @type {Run | undefined} */
  run;
  asked = 0; // the place in `steps` of the reference that is asked about
  right = 0;

  /** @param {(at: number, current: number) => void} draw */
  constructor(draw) {
    this.draw = draw;
    bindControls({
      "say-hit": () => this.mark(false),
      "say-fault": () => this.askVictim(),
      "go-on": () => this.askNext(),
      again: () => {
        if (this.run) this.begin(this.run);
        this.focus();
      },
    });
  }

  /** @param {Run} run */
  begin(run) {
    Object.assign(this, { run, steps: run.steps, asked: 0, right: 0 });
    this.askNext(false);
  }

  focus() {
    const first = byId("practice").querySelector(".choices:not([hidden]) button");
    if (first instanceof HTMLElement) first.focus();
  }

  /** @type {(choices: string, prompt: string, lines: string[], className?: string) => void} */
  say(choices, prompt, lines, className = "") {
    for (const id of ["outcomes", "victims", "onward", "ending"]) byId(id).hidden = id !== choices;
    byId("practice").className = className;
    byId("prompt").textContent = prompt;
    setLines(byId("reason"), "p", lines);
  }

  askNext(takeFocus = true) {
    const { steps, asked: before } = this;
    const references = this.run?.reading.references;
    this.asked = steps.findIndex((step, place) => place > before && step.kind === "reference");
    if (this.asked < 0) {
      this.say("ending", `You had ${this.right} of ${references} right.`, []);
      this.draw(steps.length - 1, steps.length - 1);
    } else {
      const step = steps[this.asked];
      const ticked = steps.slice(before, this.asked).some(({ kind }) => kind === "tick");
      this.say("outcomes", `${referenceName(step)}: hit or fault?`, [
        `This is step ${step.number} of ${references}.${ticked ? " The timer has just ticked." : ""}`,
      ]);
      this.draw(this.asked - 1, this.asked);
    }
    if (takeFocus) this.focus();
  }

  /** Whether this asks must not tell the student if it was a fault, so it goes by the frames. */
  askVictim() {
    const { frames } = this.steps[this.asked - 1];
    if (frames.size !== this.run?.frames) {
      this.mark(true);
      return;
    }
    const buttons = [...frames]
      .sort(([a], [b]) => a - b)
      .map(([, { page }]) => {
        const button = element("button", "", page);
        button.addEventListener("click", () => this.mark(true, page));
        return button;
      });
    byId("victims").replaceChildren(...buttons);
    this.say("victims", `${referenceName(this.steps[this.asked])}: which page is the victim?`, [
      "No frame is free.",
    ]);
    this.focus();
  }

  /** @type {(fault: boolean, victim?: string) => void} */
  mark(fault, victim) {
    const step = this.steps[this.asked];
    const [isRight, verdict] = judge(step, fault, step.byChance ? undefined : victim);
    const lines = this.run ? story(this.run, this.asked) : [];
    if (step.byChance) lines.push("This victim was a random choice, so only the fault is marked.");
    this.right += Number(isRight);
    this.say("onward", verdict, lines, isRight ? "right" : "wrong");
    this.draw(this.asked, this.asked);
    this.focus();
  }
}
