// Steps through a reference string. steps[0] is the start; each other is the state after a step.

const { steps, masks } = data;
const hasHand = steps.some((step) => step.hand !== null);
const hasNotes = steps.some((step) => step.frames.some((frame) => frame?.note));
const NO_ENTRY = [0, 0, 0], NO_BIT = "–";
const LEAST_TYPE_PIXELS = 11;
let at = 0;

// ---- Each table is its columns, and a function from a step to its rows ----

function entryOf(step, page) {
  const [address, pte, slot] = Object.hasOwn(step.entries, page) ? step.entries[page] : NO_ENTRY;
  const frame = step.frames.findIndex((each) => each?.page === page);
  return { address, pte, slot, frame };
}

function frameRows(step) {
  return step.frames.map((frame, number) => ({
    ...frame,
    key: data.frameNames[number],
    page: frame?.page ?? "·",
    hand: (step.hand ?? 0) === number ? "hand ▶" : "",
    remark: !frame ? "free" : frame.page !== step.page ? ""
      : !step.fault ? "hit" : step.victim === null ? "loaded" : `replaces ${step.victim}`,
  }));
}

function whereIs({ pte, slot, frame }) {
  if (pte & masks.resident) {
    return `frame ${data.frameNames[frame]}${pte & masks.present ? "" : ", hidden"}`;
  }
  return slot ? `slot ${slot}` : pte ? "dropped" : "not in use";
}

function pageRows(step) {
  return data.pages.map((page) => {
    const entry = entryOf(step, page);
    // Once a page has left its frame, the entry's other bits mean something else.
    const bit = (mask) => entry.pte & masks.resident ? Number((entry.pte & mask) !== 0) : NO_BIT;
    return {
      key: page,
      page,
      address: entry.address,
      pte: hex(entry.pte),
      p: entry.pte & masks.present,
      w: bit(masks.writable),
      a: bit(data.softBits ? masks.soft_accessed : masks.accessed),
      d: bit(data.softBits ? masks.soft_dirty : masks.dirty),
      remark: (page === step.victim ? "victim: " : "") + whereIs(entry),
    };
  });
}

function slotRows(step) {
  const copyState = (frame) => !frame ? "only copy" : frame.m ? "out of date" : "up to date";
  return data.pages.map((page) => ({ page, ...entryOf(step, page) }))
    .filter(({ slot }) => slot)
    .sort((a, b) => a.slot - b.slot)
    .map(({ page, slot, frame }) => ({ key: slot, page, remark: copyState(step.frames[frame]) }));
}

// A column is [field, heading, class, whether a change in it is marked].
const TABLES = [
  ["frames", frameRows, [
    hasHand && ["hand", "", "hand"], ["key", "frame", ""], ["page", "page", "page", true],
    ["r", "R", "", true], ["m", "M", "", true],
    data.valueName && ["value", data.valueName, "", true], hasNotes && ["note", "note", "", true],
    ["remark", "", "remark"],
  ].filter(Boolean)],
  ["page-table", pageRows, [
    ["page", "page", "page"], ["pte", "entry", "code"], ["p", "P", "", true], ["w", "W", "", true],
    ["a", "A", "", true], ["d", "D", "", true], ["remark", "where", "remark"],
  ]],
  ["swap", slotRows, [
    ["key", "slot", ""], ["page", "page", "page", true], ["remark", "state", "remark"],
  ]],
];

// ---- Drawing ----

// Scrolls one box, and leaves the window where it is.
function reveal(child, box) {
  box.scrollTop = child.offsetTop - (box.clientHeight - child.offsetHeight) / 2;
  box.scrollLeft = child.offsetLeft - (box.clientWidth - child.offsetWidth) / 2;
}

function drawTable([id, rowsOf, columns]) {
  const step = steps[at];
  const earlier = new Map(rowsOf(steps[Math.max(at - 1, 0)]).map((row) => [row.key, row]));
  const lines = rowsOf(step).map((row) => {
    const cells = columns.map(([field, , className, marked]) => {
      const text = String(row[field] ?? "");
      const changed = marked && ![NO_BIT, ""].includes(text) &&
        row[field] !== earlier.get(row.key)?.[field];
      return element("td", className, changed ? element("mark", "", text) : text);
    });
    const role = row.page === step.page ? "used" : row.page === step.victim ? "victim" : "";
    const line = element("tr", role, ...cells);
    if (row.address) line.title = `at address 0x${hex(row.address)}`;
    return line;
  });
  const headings = columns.map(([, heading, className]) =>
    element("th", className === "remark" ? className : "", heading));
  byId(id).replaceChildren(element("thead", "", element("tr", "", ...headings)),
    element("tbody", "", ...lines));
  const used = byId(id).querySelector(".used");
  if (used) reveal(used, byId(id).parentElement);
}

const buttons = steps.slice(1).map((step, index) => {
  const [label, outcome] = {
    tick: ["|", "tick"],
    free: [step.page, "free"],
    reference: [step.page + (step.write ? "w" : ""), step.fault ? "fault" : "hit"],
  }[step.kind];
  const button = element("button", outcome, label, element("small", "", outcome));
  button.tabIndex = -1;
  button.addEventListener("click", () => show(index + 1));
  return button;
});

function drawStrip() {
  buttons.forEach((button, index) => {
    button.classList.toggle("future", index >= at);
    if (index === at - 1) button.setAttribute("aria-current", "step");
    else button.removeAttribute("aria-current");
  });
  reveal(buttons[Math.max(at - 1, 0)], byId("strip"));
}

function position() {
  const total = (some, amount) => some.reduce((sum, step) => sum + Number(amount(step) ?? 0), 0);
  const isReference = (step) => step.kind === "reference";
  const past = steps.slice(0, at + 1);
  return `Step ${total(past, isReference)} of ${total(steps, isReference)}: ` +
    `${counted(total(past, (step) => step.fault), "fault")}, ` +
    counted(total(past, (step) => step.pageOuts), "page-out");
}

// The type only shrinks, until the window changes, so that it does not jump from step to step.
function fitPanels() {
  const panels = byId("panels");
  for (let size = parseFloat(getComputedStyle(panels).fontSize);
    panels.scrollWidth > panels.clientWidth && size > LEAST_TYPE_PIXELS; size--) {
    panels.style.fontSize = `${size - 1}px`;
  }
}

function show(index) {
  at = clamp(index, 0, steps.length - 1);
  byId("position").textContent = position();
  byId("headline").textContent = steps[at].headline;
  byId("story").replaceChildren(...steps[at].story.map((line) => element("p", "", line)));
  byId("swap-key").hidden = slotRows(steps[at]).length > 0;
  byId("first").disabled = byId("back").disabled = at === 0;
  byId("last").disabled = byId("next").disabled = at === steps.length - 1;
  drawStrip();
  TABLES.forEach(drawTable);
  fitPanels();
}

function showFault(direction) {
  let index = at + direction;
  while (steps[index] && !steps[index].fault) index += direction;
  if (steps[index]) show(index);
}

// FILE.html#7 opens at the seventh reference.
function showLinked() {
  const references = steps.filter((step) => step.kind === "reference");
  show(steps.indexOf(references[Number(location.hash.slice(1)) - 1]));
}

const isHidden = ([, pte]) => (pte & (masks.resident | masks.present)) === masks.resident;
byId("hidden-key").hidden = !steps.some((step) => Object.values(step.entries).some(isHidden));
byId("soft-key").hidden = !data.softBits;
byId("strip").append(...buttons);
bindControls({
  first: () => show(0),
  back: () => show(at - 1),
  next: () => show(at + 1),
  last: () => show(steps.length),
  "back-fault": () => showFault(-1),
  "next-fault": () => showFault(1),
});
addEventListener("resize", () => {
  byId("panels").style.fontSize = "";
  fitPanels();
});
addEventListener("hashchange", showLinked);
showLinked();
document.body.dataset.ready = "yes";
