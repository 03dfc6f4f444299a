// What the page calls the options, and their values. An option that is not here, such as one of a
// student's own policy, goes by its key.

/** @type {Record<string, string>} */
export const OPTION_NAMES = {
  // The policies' own.
  bits: "Bits in a counter",
  "clear-on-tick": "A tick clears R",
  "inactive-ratio": "Active pages for each inactive one",
  "keep-counts": "Keep an evicted page's count",
  "max-writes": "Most writes in a turn",
  shift: "Places to shift",
  spread: "Frames between the hands",
  tau: "Ticks until a page is old (τ)",
  threshold: "Hits to reach the main queue",
  ties: "In a tie, evict",

  // For strings and programs.
  check: "The kernel checks itself",
  "disk-us": "Disk time, in µs",
  "memory-ns": "Memory time, in ns",
  "ref-on-load": "A new page has R=1",
  "soft-bits": "Keep R and M in software",

  // For a TLB.
  "tlb-ns": "Look-up time, in ns",
  "tlb-replace": "Entry to replace",
  "tlb-tags": "Entries name their process",
  "tlb-time": "Misses take time",
  "walk-levels": "References that a miss adds",

  // For programs.
  allocation: "How frames are shared out",
  cluster: "Pages in one write",
  "disk-timeout": "Seconds to wait for the disk",
  "high-water": "Free frames to stop the daemon",
  "load-control": "Load control",
  "low-water": "Free frames to wake the daemon",
  monitor: "Ticks between reports",
  "pff-high": "Upper fault rate",
  "pff-low": "Lower fault rate",
  prepage: "Reload the working set on resuming",
  "read-ahead": "Pages to read ahead",
  "scan-rate": "R bits to clear at each tick",
  scope: "Replacement is",
  "tick-ms": "Time between ticks, in ms",
  turn: "Ticks in a turn",
  watch: "Pages left unwatched",
  "ws-window": "Working-set window, in ticks",
  "zero-ahead": "Pages to zero ahead",
};

/** @type {Record<string, string>} */
export const VALUE_NAMES = {
  0: "no",
  1: "yes",
  earliest: "the earliest loaded",
  fifo: "the earliest filled",
  "least-recent": "the least recently used",
  "lowest-frame": "the lowest frame",
  lru: "the least recently used",
  pff: "by fault rate",
  random: "at random",
  "working-set": "by working set",
};

/** @param {string} key */
export const isOfTlb = (key) => key.startsWith("tlb-") || key === "walk-levels";
