// A reference's address in its three parts, and the MMU's walk from it to the frame
// (Intel SDM 3A, "32-Bit Paging"). CR3 and both entries are the kernel's own.

import { element } from "./dom.js";
import { entryOf, frameOf } from "./run.js";
import { isHidden } from "./state.js";
import { hex } from "./units.js";

/**
 * @import { Run, Step } from "./run.js"
 * @import { Masks } from "./state.js"
 */

const INDEX_BITS = 10;
const OFFSET_BITS = 12;
const PAGE_SIZE = 2 ** OFFSET_BITS;

/** @param {number} number */
const code = (number) => element("code", "", `0x${hex(number)}`);

/** @param {number} entry */
const pointee = (entry) => entry - (entry % PAGE_SIZE);

/**
 * The input's own offset, if it has one and that fits in a page of the machine.
 * @type {(run: Run, step: Step) => number}
 */
const offsetOf = (run, step) =>
  run.page_size <= PAGE_SIZE ? Number(step.address?.offset ?? 0) : 0;

/** @type {(name: string, value: number, bits: number, ...lines: (Node | string)[][]) => Node} */
const stage = (name, value, bits, ...lines) =>
  element(
    "li",
    "",
    element(
      "p",
      "bits",
      element("code", "", value.toString(2).padStart(bits, "0")),
      " ",
      element("b", "", `${name} ${value}`),
    ),
    ...lines.map((line) => element("p", "", ...line)),
  );

/** @type {(run: Run, at: number, masks: Masks) => string} */
function remark(run, at, masks) {
  const step = run.steps[at];
  const wasPresent = entryOf(run.steps[at - 1], step.page).pte & masks.present;
  const fault = step.fault ? "a page fault" : "a soft fault, since the page was in memory";
  return [
    wasPresent
      ? "The entry had P=1, so the walk reached the frame."
      : `At first the walk met P=0: ${fault}. This is the walk once the kernel had set the entry.`,
    isHidden(entryOf(step, step.page).pte, masks) ? "The kernel has since hidden the page." : "",
    run.page_size
      ? "The kernel plays each of your pages with a real page of 4 KiB, at an address of its own choice. So these addresses differ from those in your question."
      : "",
  ].join(" ");
}

/**
 * Nothing, unless steps[at] is a reference.
 * @type {(run: Run, at: number, masks: Masks) => Node[]}
 */
export function walk(run, at, masks) {
  const step = run.steps[at];
  if (!step.walk) return [];

  const { cr3, pde } = step.walk;
  const { address, pte } = entryOf(step, step.page);
  const offset = offsetOf(run, step);
  const directoryIndex = address >>> (INDEX_BITS + OFFSET_BITS);
  const tableIndex = (address >>> OFFSET_BITS) % 2 ** INDEX_BITS;
  const frame = frameOf(run, step, step.page);
  return [
    element(
      "h2",
      "",
      "The MMU's walk from address ",
      code(address + offset),
      `, in page ${step.page}`,
    ),
    element(
      "ol",
      "",
      stage(
        "directory index",
        directoryIndex,
        INDEX_BITS,
        ["The directory is at ", code(cr3), " (CR3)."],
        [`Its entry ${directoryIndex} is `, code(pde), "."],
      ),
      stage(
        "table index",
        tableIndex,
        INDEX_BITS,
        ["So the page table is at ", code(pointee(pde)), "."],
        [`Its entry ${tableIndex} is `, code(pte), "."],
      ),
      stage(
        "offset",
        offset,
        OFFSET_BITS,
        [`So ${frame} is at `, code(pointee(pte)), "."],
        [
          `The CPU ${step.write ? "writes" : "reads"} the byte at `,
          code(pointee(pte) + offset),
          ".",
        ],
      ),
    ),
    element("p", "key", remark(run, at, masks)),
  ];
}
