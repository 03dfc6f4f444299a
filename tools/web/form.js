// A form whose fields are the keys of a question. It offers the policies that the page has, and a
// field for each option of those that are chosen.

import { contents } from "./contents.js";
import { questionFrom } from "./question.js";
import { byId, element, find } from "./report/dom.js";
import { assignmentsOf, findPolicy } from "./setup.js";

/** @import { Policy, Setting } from "./report/run.js" */

const OPTION = "set "; // and its key: the name of an option's field

/** @type {(menu: HTMLSelectElement, policies: Policy[]) => void} */
function offer(menu, policies) {
  for (const [label, isLater] of Object.entries({ Textbook: false, Later: true })) {
    const group = policies.filter((policy) => policy.beyond_textbook === isLater);
    const options = group.map(({ name }) => new Option(name));
    if (group.length) menu.append(Object.assign(element("optgroup", "", ...options), { label }));
  }
}

/**
 * Two policies may each have an option of one name. Left blank, the field keeps their defaults.
 * @type {(settings: Setting[], text: string) => HTMLElement}
 */
function optionField(settings, text) {
  const [{ name, least, most, help }] = settings;
  const usual = [...new Set(settings.map(({ value }) => value ?? "automatic"))].join(" and ");
  const words = settings.flatMap(
    ({ words }) => words ?? (least === 0 && most === 1 ? ["0", "1"] : []),
  );
  const field = words.length
    ? element(
        "select",
        "",
        new Option(`${usual} (default)`, ""),
        ...[...new Set(words)].map((word) => new Option(word)),
      )
    : Object.assign(element("input", ""), { placeholder: usual, inputMode: "numeric" });
  field.name = OPTION + name;
  if (!words.length || words.includes(text)) field.value = text;
  return element("label", "", name, field, element("small", "", help));
}

export class QuestionForm {
  /**
   * @param {string} id
   * @param {Policy[]} policies
   * @param {(setting: Setting) => boolean} isOffered
   */
  constructor(id, policies, isOffered) {
    this.form = /** @type {HTMLFormElement} */ (byId(id));
    this.isOffered = isOffered;
    this.menus = [...this.form.querySelectorAll("select")];
    for (const menu of this.menus) {
      offer(menu, policies);
      menu.addEventListener("change", () => this.showOptions(this.read()));
    }
    this.form.addEventListener("change", () => this.sumUp());
  }

  read() {
    return questionFrom(
      [...new FormData(this.form)].map(([name, value]) => {
        const isOption = name.startsWith(OPTION) && `${value}`.trim();
        const text = `${value}`.replaceAll("\r\n", "\n");
        return isOption ? ["set", `${name.slice(OPTION.length)}=${text}`] : [name, text];
      }),
    );
  }

  /** @param {URLSearchParams} question */
  fill(question) {
    for (const field of this.form.elements) {
      if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement)
        field.value = question.get(field.name) ?? "";
    }
    for (const menu of this.menus) {
      const usual = menu.name === "policy" ? contents.defaultPolicy : "";
      menu.value = findPolicy(question.get(menu.name) ?? usual)?.name ?? usual;
      if (menu.selectedIndex < 0) menu.value = usual;
    }
    this.showOptions(question);
    this.sumUp();
  }

  /** @param {URLSearchParams} question  which gives their values */
  showOptions(question) {
    const policies = this.menus.flatMap((menu) => findPolicy(menu.value) ?? []);
    const settings = policies.flatMap((policy) => policy.settings).filter(this.isOffered);
    const given = new Map(assignmentsOf(question));
    /** @type {(isOwn: boolean) => HTMLElement[]} */
    const fields = (isOwn) =>
      [
        ...new Set(
          settings.filter(({ group }) => (group === "policy") === isOwn).map(({ name }) => name),
        ),
      ].map((key) =>
        optionField(
          settings.filter(({ name }) => name === key),
          given.get(key) ?? "",
        ),
      );
    find(".options", this.form).replaceChildren(...fields(true), ...fields(false));
    find(".about", this.form).textContent = policies
      .map(({ name, summary }) => `${name}: ${summary}.`)
      .join(" ");
  }

  /** @param {number} frames  that a blank field stands for */
  suggestFrames(frames) {
    find("[name=frames]", this.form).setAttribute("placeholder", `${frames}`);
  }

  /** A field that is folded away still changes the answer, so its name shows. */
  sumUp() {
    const folded = new FormData(this.form);
    const names = [...this.form.querySelectorAll("details [name]")].map(
      (field) => field.getAttribute("name") ?? "",
    );
    const used = names
      .filter((name) => `${folded.get(name)}`.trim())
      .map((name) => name.replace(OPTION, ""));
    find(".in-use", this.form).textContent = used.length ? ` (in use: ${used.join(", ")})` : "";
  }
}
