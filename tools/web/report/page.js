// What both kinds of report have: a heading, and the totals at the foot.

import { byId, setLines } from "./dom.js";

/** @typedef {{title: string, subtitle: string, totals: string[]}} Report */

/** @param {Report} report */
export function showHeading({ title, subtitle }) {
  document.title = `Faultline: ${title}`;
  byId("title").append(title);
  byId("subtitle").append(subtitle);
}

/** @param {string[]} lines */
export function showTotals(lines) {
  setLines(byId("totals"), "li", lines);
  byId("whole-run").hidden = !lines.length;
}
