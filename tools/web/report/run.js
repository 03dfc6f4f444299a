// The steps of a string's run, as tools/explain/states.c gives them.

/**
 * @typedef {object} Held  A page in a frame.
 * @property {number} frame
 * @property {string} page
 * @property {number} r
 * @property {number} m
 * @property {string} value
 * @property {string} note
 *
 * @typedef {{page: string, address: number, pte: number, slot: number}} Entry
 *
 * @typedef {object} Tlb  All but its entries are only for a reference.
 * @property {{key: string, page?: string, frame?: string, age?: number}[]} entries
 * @property {boolean} [hit]
 * @property {string} [finding]
 * @property {string} [losses]
 *
 * @typedef {object} Step  What happened, and the state afterwards.
 * @property {string} kind  reference, tick or free; the first step is empty or start
 * @property {boolean} is_column  of the table
 * @property {number} number  of the references so far
 * @property {number} time  in ticks
 * @property {string} page
 * @property {boolean} write
 * @property {boolean} fault
 * @property {number} page_outs
 * @property {Held} [victim]  as it was when chosen
 * @property {string} [reason]
 * @property {string[]} [tied]  the victim, and the pages that the rule could not tell from it
 * @property {Record<"virtual" | "offset" | "physical", string>} [address]  if the input has them
 * @property {Tlb} [tlb]  if there is one
 * @property {Held[]} frames  those in use
 * @property {number} [hand]
 * @property {Entry[]} entries  one that is 0 is not there
 * @property {{cr3: number, pde: number}} [walk]
 *
 * @typedef {object} Run
 * @property {string} policy
 * @property {string} value_name  "" if the policy has no value to show
 * @property {boolean} uses_ticks
 * @property {number} tick_every
 * @property {boolean} soft_bits
 * @property {string} tlb_replace
 * @property {number} frames
 * @property {number} references
 * @property {number} page_size  0 unless the input is addresses
 * @property {string[]} pages  in order
 * @property {Record<number, string>} frame_names  of the frames that are worth showing
 * @property {Record<string, string>[]} start  its rows, in the order of loading
 * @property {Step[]} steps
 */

const NO_ENTRY = { page: "", address: 0, pte: 0, slot: 0 };

/**
 * Without the ticks that the table leaves out.
 * @type {(run: Run) => Run}
 */
export const asShown = (run) => ({
  ...run,
  steps: run.steps.filter((step, place) => place === 0 || step.is_column),
});

/** @type {(step: Step, frame: number) => Held | undefined} */
export const heldIn = (step, frame) => step.frames.find((held) => held.frame === frame);

/** @type {(step: Step, page: string) => Held | undefined} */
export const holding = (step, page) => step.frames.find((held) => held.page === page);

/** @type {(step: Step, page: string) => Entry} */
export const entryOf = (step, page) => step.entries.find((each) => each.page === page) ?? NO_ENTRY;

/**
 * Such as "frame 2". The page must be in memory.
 * @type {(run: Run, step: Step, page: string) => string}
 */
export const frameOf = (run, step, page) =>
  `frame ${run.frame_names[holding(step, page)?.frame ?? 0]}`;
