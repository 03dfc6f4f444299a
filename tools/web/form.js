// A form whose fields are the keys of a question. It holds whatever a link gave it, right or wrong,
// so that a refusal can stand at the field that it is about.

import { contents } from "./contents.js";
import { inPagesWords, subjectOf } from "./messages.js";
import { isOfTlb, OPTION_NAMES, VALUE_NAMES } from "./names.js";
import { questionFrom } from "./question.js";
import { byId, element, find } from "./report/dom.js";
import { findPolicy, optionsInLink } from "./setup.js";

/**
 * @import { Policy, Setting } from "./contents.js"
 * @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Field
 */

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
 * A list that lacks the value gains it, until the next one is put in.
 * @type {(field: Field, value: string) => void}
 */
function put(field, value) {
  field.querySelector(".stray")?.remove();
  field.value = value;
  if (field instanceof HTMLSelectElement && field.selectedIndex < 0)
    field.append(Object.assign(new Option(value, value, false, true), { className: "stray" }));
}

/**
 * Two policies may each have an option of one name. Left blank, the field keeps their defaults.
 * @type {(key: string, settings: Setting[], value: string) => HTMLElement}
 */
function optionLabel(key, settings, value) {
  const words = new Set(
    settings.flatMap(({ words, least, most }) => words ?? (!least && most === 1 ? ["0", "1"] : [])),
  );
  /** @param {string | number | null} word */
  const named = (word) =>
    word === null ? "automatic" : (words.size && VALUE_NAMES[word]) || `${word}`;
  const usual = [...new Set(settings.map((each) => named(each.value)))].join(" and ");
  const choices = [...words].map((word) => new Option(named(word), word));
  const field = words.size
    ? element("select", "", new Option(`${usual} (usual)`, ""), ...choices)
    : Object.assign(element("input", ""), { placeholder: usual, inputMode: "numeric" });
  field.name = OPTION + key;
  put(field, value);
  const help = OPTION_NAMES[key] ? "" : (settings[0]?.help ?? "");
  return element(
    "label",
    "",
    element("span", "", OPTION_NAMES[key] ?? key),
    field,
    element("small", "", help),
  );
}

export class QuestionForm {
  /**
   * @param {string} id
   * @param {Policy[]} policies
   * @param {(setting: Setting) => boolean} isOffered
   * @param {(field: Field) => void} onEdit
   */
  constructor(id, policies, isOffered, onEdit) {
    this.form = /** @type {HTMLFormElement} */ (byId(id));
    this.isOffered = isOffered;
    this.error = find("[role=alert]", this.form);
    this.menus = /** @type {HTMLSelectElement[]} */ ([...this.form.querySelectorAll(".policies")]);
    for (const menu of this.menus) offer(menu, policies);

    /** @param {Event} event */
    const take = ({ type, target }) => {
      const field = /** @type {Field} */ (target);
      if ((type === "change") !== field instanceof HTMLSelectElement) return;
      if (field.matches(".policies")) this.showOptions(this.options(), false);
      this.sumUp();
      onEdit(field);
    };
    this.form.addEventListener("input", take);
    this.form.addEventListener("change", take);
  }

  get fields() {
    return /** @type {Field[]} */ ([...this.form.querySelectorAll("[name]")]);
  }

  /** @param {string} name */
  field(name) {
    return this.fields.find((field) => field.name === name);
  }

  /** @param {string} key */
  optionField(key) {
    return this.field(OPTION + key);
  }

  /** Those that have a value. */
  options() {
    const filled = this.fields.filter(({ name, value }) => name.startsWith(OPTION) && value.trim());
    return new Map(filled.map(({ name, value }) => [name.slice(OPTION.length), value.trim()]));
  }

  read() {
    return questionFrom([
      ...this.fields
        .filter(({ name }) => !name.startsWith(OPTION))
        .map(({ name, value }) => [name, value]),
      ...[...this.options()].map((option) => ["set", option.join("=")]),
    ]);
  }

  /** @param {URLSearchParams} question */
  fill(question) {
    for (const field of this.fields) {
      const text =
        question.get(field.name) ?? (field.name === "policy" ? contents.defaultPolicy : "");
      put(field, (field.matches(".policies") && findPolicy(text)?.name) || text);
    }
    if (this.menus.length) this.showOptions(optionsInLink(question), true);
    this.sumUp();
  }

  /**
   * The policies' own options are in sight, and the others are folded away.
   * @param {Map<string, string>} values
   * @param {boolean} keepsStrays  whether a value that is for no option gets a field all the same
   */
  showOptions(values, keepsStrays) {
    const policies = this.menus.flatMap((menu) => findPolicy(menu.value) ?? []);
    const settings = policies.flatMap((policy) => policy.settings).filter(this.isOffered);
    const keys = [...settings.map(({ name }) => name), ...(keepsStrays ? values.keys() : [])];
    const [own, rare] = [find(".own-options", this.form), find(".rare-options", this.form)];
    const tlb = this.form.querySelector(".tlb-options") ?? rare;

    this.clearError();
    for (const holder of [own, rare, tlb]) holder.replaceChildren();
    for (const key of new Set(keys)) {
      const named = settings.filter(({ name }) => name === key);
      const value = values.get(key) ?? "";
      const fits = keepsStrays || named.some(({ words }) => words?.includes(value) ?? true);
      const label = optionLabel(key, named, fits ? value : "");
      label.classList.toggle(
        "of-versus",
        named.length > 0 && !policies[0].settings.includes(named[0]),
      );
      (named.every(({ group }) => group === "policy") ? own : isOfTlb(key) ? tlb : rare).append(
        label,
      );
    }
    find(".about", this.form).replaceChildren(
      ...[...new Set(policies)].map(({ name, summary }, place) =>
        element("span", place ? "of-versus" : "", element("b", "", `${name}: `), `${summary}. `),
      ),
    );
  }

  /**
   * Such as "Frames", or "Frames: 4".
   * @type {(field: HTMLElement, value?: string) => string}
   */
  describe(field, value) {
    const name =
      field.closest("label")?.querySelector("span")?.firstChild?.textContent?.trim() ?? "";
    const choice = [...field.querySelectorAll("option")].find((option) => option.value === value);
    return value ? `${name}: ${choice?.text ?? value}` : name;
  }

  /** A field that is folded away still changes the answer, so its name shows. */
  sumUp() {
    for (const fold of this.form.querySelectorAll("details")) {
      const used = this.fields.filter((field) => fold.contains(field) && field.value.trim());
      const names = used.map((field) => this.describe(field)).join("; ");
      find(".in-use", fold).textContent = names && ` (in use: ${names})`;
    }
  }

  /** @param {HTMLElement} field */
  uncover(field) {
    field.closest("details")?.toggleAttribute("open", true);
    field.closest("label")?.toggleAttribute("hidden", false);
  }

  /** @type {(field: HTMLElement, value?: string) => void} */
  leadTo(field, value) {
    this.uncover(field);
    field.focus();
    if (value === undefined) return;
    put(/** @type {Field} */ (field), value);
    for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
  }

  clearError() {
    this.error.replaceChildren();
    find(".fields", this.form).after(this.error);
    for (const field of this.fields) {
      field.removeAttribute("aria-invalid");
      field.removeAttribute("aria-describedby");
    }
  }

  /**
   * It goes below the line of fields that its own is in, so that none of them moves.
   * @param {string} message
   */
  showError(message) {
    this.clearError();
    const field = subjectOf(this, message);
    let label = field?.closest("label");
    if (field && label) {
      this.uncover(field);
      field.setAttribute("aria-invalid", "true");
      field.setAttribute("aria-describedby", this.error.id);
      const { bottom } = label.getBoundingClientRect();
      for (const other of label.closest(".fields")?.querySelectorAll("label") ?? []) {
        const box = other.getBoundingClientRect();
        if (box.height && box.top < bottom) label = other;
      }
      label.after(this.error);
    }
    this.error.append(...inPagesWords(this, message));
    this.error.scrollIntoView({ block: "nearest" });
  }
}
