// Puts the link, or the whole table in one piece, on the clipboard.

import { contents } from "./contents.js";
import { element } from "./report/dom.js";

/**
 * @import { Cell } from "./strings.js"
 * @import { Grid } from "./table.js"
 */

const SAID_FOR_MILLISECONDS = 4000;

/**
 * A run's caption becomes a row with nothing but its label.
 * @type {(grid: Grid) => Cell[][][]}
 */
const sectionsOf = (grid) =>
  grid.sections.map(({ caption, rows }) =>
    caption
      ? [[[caption, "loaded", ""], ...Array(grid.columns).fill(["", "", ""])], ...rows]
      : rows,
  );

/** @type {(language: "markdown" | "latex", bold: (text: string) => string) => (cell: Cell) => string} */
function cellWriter(language, bold) {
  /** @param {string} text */
  const escaped = (text) =>
    [...text.trim()].map((c) => contents.escapes[language][c] ?? c).join("");
  return ([text, style, mark]) =>
    (style === "loaded" ? bold(escaped(text)) : escaped(text)) + escaped(mark);
}

/** @param {Grid} grid */
function asMarkdown(grid) {
  const write = cellWriter("markdown", (text) => `**${text}**`);
  const [head, ...rows] = sectionsOf(grid)
    .flat()
    .map((row) => row.map(write));
  const rule = [":--", ...Array(grid.columns).fill(":-:")];
  return [head, rule, ...rows].map((row) => `| ${row.join(" | ")} |\n`).join("");
}

/** @param {Grid} grid */
function asLatex(grid) {
  const write = cellWriter("latex", (text) => `\\textbf{${text}}`);
  const sections = sectionsOf(grid).map((rows) =>
    rows.map((row) => `${row.map(write).join(" & ")} \\\\\n`).join(""),
  );
  return `\\begin{tabular}{l|${"c".repeat(grid.columns)}}\n${sections.join("\\hline\n")}\\end{tabular}\n`;
}

/** @param {Grid} grid */
function asRichText(grid) {
  const rows = sectionsOf(grid).flat();
  /** @type {(cell: Cell, place: number) => HTMLElement} */
  function cell([text, style, mark], place) {
    const isBold = ["loaded", "heading"].includes(style);
    const made = element("td", "", isBold ? element("b", "", text + mark) : text + mark);
    made.style.cssText = `border: 1px solid #999; padding: 2px 6px; text-align: ${place ? "center" : "left"}`;
    return made;
  }
  const table = element("table", "", ...rows.map((row) => element("tr", "", ...row.map(cell))));
  table.style.borderCollapse = "collapse";
  const plain = rows.map(
    (row) => `${row.map(([text, , mark]) => text.trim() + mark).join("\t")}\n`,
  );
  return { "text/html": table.outerHTML, "text/plain": plain.join("") };
}

/** @type {Record<string, (grid: Grid) => Record<string, string>>} */
export const TABLE_FORMS = {
  "rich-text": asRichText,
  markdown: (grid) => ({ "text/plain": asMarkdown(grid) }),
  latex: (grid) => ({ "text/plain": asLatex(grid) }),
};

/**
 * @param {Record<string, string>} texts  by their media types
 * @param {HTMLElement} status  says for a moment whether it worked
 */
export async function copy(texts, status) {
  const blobs = Object.entries(texts).map(([type, text]) => [type, new Blob([text], { type })]);
  try {
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
    status.textContent = "Copied.";
  } catch {
    status.textContent = "This browser does not let the page copy.";
  }
  setTimeout(() => status.replaceChildren(), SAID_FOR_MILLISECONDS);
}
