// Asks "hit or fault, and which victim?" before each reference, and then gives the reason.

import { bindControls, byId, element, setLines } from "./report/dom.js";
import { heldIn } from "./report/run.js";
import { referenceName, story } from "./report/story.js";

/**
 * @import { Run } from "./report/run.js"
 * @import { Sight } from "./table.js"
 */

// An answer is one of these, or the number of the victim's frame.
const [HIT, FAULT] = ["h", "f"];

/** @type {(run: Run, place: number, answer: string) => {isRight: boolean, verdict: string}} */
function judge({ steps }, place, answer) {
  const { fault, victim, tied } = steps[place];
  const chosen = heldIn(steps[place - 1], Number(answer))?.page;
  const whose = tied?.length ? "the kernel took" : "the victim is";
  const truth = !fault
    ? "it is a hit"
    : `it is a fault, ${victim ? `and ${whose} page ${victim.page}` : "with no victim"}`;

  if (fault === (answer === HIT)) return { isRight: false, verdict: `No: ${truth}.` };
  if (!victim || chosen === victim.page) return { isRight: true, verdict: `Right: ${truth}.` };
  if (chosen && tied?.includes(chosen)) {
    const verdict = `Right: page ${chosen} would do as well. The kernel took page ${victim.page}, and the table goes on from there.`;
    return { isRight: true, verdict };
  }
  const verdict = `It is a fault, but ${chosen ? `page ${chosen} stays: ` : ""}${whose} page ${victim.page}.`;
  return { isRight: false, verdict };
}

export class Practice {
  /** @type {Run | undefined} */
  run;
  /** @type {number[]} */
  places = []; // of the references, in the run's steps
  /** @type {string[]} */
  answers = [];
  isAtVerdict = false; // of the latest answer; or else at the next question

  /**
   * @param {(sight: Sight) => void} draw
   * @param {() => void} onMove  after each thing that the student does
   */
  constructor(draw, onMove) {
    this.draw = draw;
    this.onMove = onMove;
    bindControls({
      "say-hit": () => this.move([...this.answers, HIT], true),
      "say-fault": () => this.askVictim(),
      "go-on": () => this.move(this.answers, false),
      again: () => this.move([], false),
    });
    // The next question's button comes up where this one was, and must not take a second click, or
    // the repeats of a key that is held down.
    byId("practice").addEventListener(
      "click",
      (event) => event.detail > 1 && event.stopPropagation(),
      true,
    );
    addEventListener(
      "keydown",
      (event) => {
        if (!event.repeat || !byId("practice").contains(document.activeElement)) return;
        event.preventDefault();
        event.stopPropagation();
      },
      true,
    );
  }

  get isUnderWay() {
    return this.answers.length > 0;
  }

  /** The keys of a link that bring it back to where it is. */
  get position() {
    const step = this.answers.length + Number(!this.isAtVerdict);
    return this.isUnderWay
      ? [
          ["answers", this.answers.join(".")],
          ["step", `${step}`],
        ]
      : [];
  }

  /** @param {URLSearchParams} question  with those keys */
  goTo(question) {
    this.answers = question.get("answers")?.split(".") ?? [];
    this.isAtVerdict = this.isUnderWay && Number(question.get("step")) === this.answers.length;
  }

  /** @param {Run} run */
  begin(run) {
    this.run = run;
    this.places = run.steps.flatMap(({ kind }, place) => (kind === "reference" ? [place] : []));
    this.answers = this.answers.slice(0, run.references);
    this.show();
  }

  /** @type {(answers: string[], isAtVerdict: boolean) => void} */
  move(answers, isAtVerdict) {
    Object.assign(this, { answers, isAtVerdict });
    this.show();
    this.focus();
    this.onMove();
  }

  /** At the end no button has it, so that one more Enter does not take the result away. */
  focus() {
    const first = byId("practice").querySelector(".choices:not([hidden], #ending) button");
    (first instanceof HTMLElement ? first : byId("answer")).focus({ preventScroll: true });
  }

  /** @type {(choices: string, prompt: string, lines: string[], className?: string) => void} */
  say(choices, prompt, lines, className = "") {
    for (const id of ["outcomes", "victims", "onward", "ending"]) byId(id).hidden = id !== choices;
    byId("practice").className = className;
    byId("prompt").textContent = prompt;
    setLines(byId("reason"), "p", lines);
  }

  show() {
    const { run, places, answers } = this;
    if (!run) return;
    const marks = answers.map((answer, i) => ({
      place: places[i],
      ...judge(run, places[i], answer),
    }));
    const wrong = marks.filter(({ isRight }) => !isRight);
    const missed = wrong.map(({ place }) => place);
    const latest = marks.at(-1);
    const next = places[answers.length];

    if (this.isAtVerdict && latest) {
      this.say(
        "onward",
        latest.verdict,
        story(run, latest.place),
        latest.isRight ? "right" : "wrong",
      );
      this.draw({ at: latest.place, current: latest.place, missed });
    } else if (next) {
      const step = run.steps[next];
      const ticked = run.steps[next - 1].kind === "tick" ? " The timer has just ticked." : "";
      const time =
        run.uses_ticks && run.value_name === "last use" ? ` The time is ${step.time}.` : "";
      this.say("outcomes", `${referenceName(step)}: hit or fault?`, [
        `This is step ${step.number} of ${run.references}.${ticked}${time}`,
      ]);
      this.draw({ at: next - 1, current: next, missed });
    } else {
      const lines = wrong.map(({ place, verdict }) => {
        const step = run.steps[place];
        return `Step ${step.number}. ${referenceName(step)}. ${verdict} ${step.reason ?? ""}`;
      });
      this.say("ending", `You had ${marks.length - wrong.length} of ${marks.length} right.`, lines);
      this.draw({ at: run.steps.length - 1, current: missed[0] ?? run.steps.length - 1, missed });
    }
  }

  /** Whether this asks must not tell the student if it was a fault, so it goes by the frames. */
  askVictim() {
    const place = this.places[this.answers.length];
    const before = this.run?.steps[place - 1];
    if (!this.run || before?.frames.length !== this.run.frames) {
      this.move([...this.answers, FAULT], true);
      return;
    }
    const buttons = before.frames.map(({ frame, page }) => {
      const button = element("button", "", page);
      button.addEventListener("click", () => this.move([...this.answers, `${frame}`], true));
      return button;
    });
    byId("victims").replaceChildren(...buttons);
    this.say("victims", `${referenceName(this.run.steps[place])}: which page is the victim?`, [
      `No frame is free. ${byId("reason").textContent}`,
    ]);
    this.focus();
  }
}
