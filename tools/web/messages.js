// The reader and the kernel speak of flags and keys. This puts a form's fields in their place, each
// as a button that leads to the field, and fills in the value that the message advises.

import { contents } from "./contents.js";
import { element } from "./report/dom.js";

/** @import { QuestionForm } from "./form.js" */

const QUOTED = /(?<=^|\s)('.*?')(?=[\s,.:;]|$)/; // the user's own text, which must stay as it is
const VALUE = String.raw`\d+\b|(?:${contents.formats.join("|")}|address|page)\b(?!,\w)|\w+(?:,\w+)+`;
const MENTION = new RegExp(
  String.raw`--set ([\w-]+)(?:=([\w-]+))?|--([a-z][a-z-]*)(?: (${VALUE}))?|\b([a-z][\w-]*)=([\w-]+)|\b([a-z]+-[a-z]+)\b`,
  "g",
);

/** @type {[RegExp, string][]} */
const PHRASES = [
  [/ \(--tick\)| or --start-file/g, ""],
  [/\brun --trace/g, "a recorded run"],
  [/\bgive it with --/g, "put it in --"],
  [/\b(?:give|add) (?=--\S+ (?!with))/g, "use "],
  [/\bgive (?=--)/g, "fill in "],
];

/** @param {string} text */
export const withoutFlags = (text) =>
  PHRASES.reduce((done, [phrase, words]) => done.replace(phrase, words), text);

/**
 * The kernel opens a complaint with the option's bare key.
 * @type {(form: QuestionForm, message: string) => string}
 */
function withSubjectMarked(form, message) {
  const [first] = message.split(/[\s=]/);
  if (first === "seed") return `--${message}`;
  return form.optionField(first) ? `--set ${message}` : message;
}

/**
 * The field that a refusal is about, if it is about one.
 * @type {(form: QuestionForm, message: string) => HTMLElement | undefined}
 */
export function subjectOf(form, message) {
  const [, option, flag] =
    withSubjectMarked(form, message).match(/^--(?:set (\S+?)(?:=|\s)|([\w-]+))/) ?? [];
  if (option) return form.optionField(option);
  if (flag) return form.field(flag);
  if (/^the start/.test(message)) return form.field("start");
  if (!/^(the string|the input|this input)/.test(message)) return undefined;
  return form.field("refs") ?? form.field("addresses");
}

/** @type {(form: QuestionForm, match: RegExpExecArray) => Node | string} */
function mention(form, [whole, option, optionValue, flag, flagValue, key, keyValue, bareKey]) {
  const field = flag ? form.field(flag) : form.optionField(option ?? key ?? bareKey);
  const value = optionValue ?? flagValue ?? keyValue;
  if (!field) return whole.replace(/^--(set )?/, "");

  const button = element("button", "mention", form.describe(field, value));
  button.type = "button";
  button.addEventListener("click", () => form.leadTo(field, value));
  return button;
}

/** @type {(form: QuestionForm, text: string) => (Node | string)[]} */
function withMentions(form, text) {
  const parts = [];
  let end = 0;
  for (const match of text.matchAll(MENTION)) {
    parts.push(text.slice(end, match.index), mention(form, match));
    end = match.index + match[0].length;
  }
  return [...parts, text.slice(end)];
}

/** @type {(form: QuestionForm, message: string) => (Node | string)[]} */
export function inPagesWords(form, message) {
  const sentence = withSubjectMarked(form, message)
    .replace(/^\w/, (letter) => letter.toUpperCase())
    .replace(/(?<![.?])$/, ".");
  return sentence
    .split(QUOTED)
    .flatMap((part, place) => (place % 2 ? [part] : withMentions(form, withoutFlags(part))));
}
