// Lays out one part of the working of tools/translate/. In Practice it asks the part's questions
// first, and shows the working once they are answered.

import { element } from "./report/dom.js";

/**
 * @typedef {{label: string, value: string, answer: string, hint: string}} Asked
 *   `value` is decimal, or a word
 * @typedef {{heading: string, body: (string | string[][])[], questions: Asked[]}} Part
 */

/** @param {string[][]} rows */
function grid([headings, ...rows]) {
  const lines = rows.map((row) =>
    element(
      "tr",
      row[0] === "binary" ? "binary" : "",
      ...row.map((text) => element("td", /^\d/.test(text) ? "number" : "", text)),
    ),
  );
  const head = element("tr", "", ...headings.map((text) => element("th", "", text)));
  return element("div", "grid", element("table", "", head, ...lines));
}

/** @param {string} text */
const withWholeSums = (text) => text.replace(/ ([-+x/=]) /g, "\u00a0$1\u00a0");

/** @param {Part} part */
const bodyOf = ({ body }) =>
  body.map((each) =>
    typeof each === "string" ? element("p", "", withWholeSums(each)) : grid(each),
  );

/** @type {(part: Part, ...children: Node[]) => HTMLElement} */
const framed = ({ heading }, ...children) =>
  element("section", "", element("h3", "", heading), ...children);

/** @param {Part} part */
export const shownPart = (part) => framed(part, ...bodyOf(part));

/**
 * A number may be typed in decimal, or with 0x or 0b.
 * @type {(asked: Asked, reply?: string) => boolean}
 */
export function isRight({ value }, reply = "") {
  const plain = reply.toLowerCase().replace(/[\s,_]|bytes?$|^page(?=\s*fault)/g, "");
  return (/^(\d+|0x[\da-f]+|0b[01]+)$/.test(plain) ? `${BigInt(plain)}` : plain) === value;
}

/** @type {(part: Part, replies: string[]) => HTMLElement} */
export function markedPart(part, replies) {
  const marks = part.questions.map((asked, i) =>
    isRight(asked, replies[i])
      ? element("li", "", `Right. ${asked.label}: ${asked.answer}.`)
      : element(
          "li",
          "wrong",
          `Wrong. ${asked.label}: ${asked.answer}${replies[i] ? `, not ${replies[i]}` : ""}.`,
        ),
  );
  return framed(part, element("ul", "marks", ...marks), ...bodyOf(part));
}

/** @type {(part: Part, onReplies: (replies: string[]) => void) => HTMLElement} */
export function askedPart(part, onReplies) {
  const inputs = part.questions.map(({ hint }) =>
    Object.assign(element("input", ""), { placeholder: hint }),
  );
  const labels = part.questions.map(({ label }, i) =>
    element("label", "", element("span", "", label), inputs[i]),
  );
  const check = Object.assign(element("button", "", "Check"), { type: "submit" });
  const form = element("form", "fields", ...labels, check);
  Object.assign(form, { autocomplete: "off", spellcheck: false, autocapitalize: "off" });
  for (const input of inputs) Object.assign(input, { required: true, maxLength: 80 });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    onReplies(inputs.map(({ value }) => value.trim()));
  });
  return framed(part, form, element("p", "key", "Start a hexadecimal number with 0x."));
}
