// The guest's shell, in xterm.js. v86 can neither count instructions nor stop after one, so the
// kernel runs in real time, and whatever needs a single step is left out.

import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";
import { contents, file } from "./contents.js";
import { runMachine } from "./machine.js";
import { byId } from "./report/dom.js";
import { settingOf } from "./report/run.js";
import { policyNamed, setupsFor, wholeNumber } from "./setup.js";

/** @import { Policy, Setting } from "./report/run.js" */

const GROUPS = ["policy", "common", "program"];
const NEED_A_STEP = ["ref-on-load", "check"];
const OF_THE_VIRTUAL_CLOCK = ["memory-ns", "disk-us"];
const NO_STEP = "needs the CPU to stop after one instruction, which this emulator cannot do";

/** @param {Setting} setting */
export const suitsPrograms = ({ name, group }) =>
  GROUPS.includes(group) && ![...NEED_A_STEP, ...OF_THE_VIRTUAL_CLOCK].includes(name);

/**
 * Why it cannot run programs here, or "".
 * @param {Policy} policy
 */
export function obstacle(policy) {
  if (policy.needs_future)
    return `${policy.name} must know the future, and cannot know what you will type`;
  if (!settingOf(policy, "ref-on-load")?.value)
    return `${policy.name} with ref-on-load=0 ${NO_STEP}`;
  return settingOf(policy, "check")?.value ? `check=1 ${NO_STEP}` : "";
}

/** @param {URLSearchParams} question */
function shellSetup(question) {
  const { program, fewest, most } = contents.frames;
  const policy = policyNamed(question.get("policy") ?? contents.defaultPolicy);
  const frames = wholeNumber("frames", question.get("frames") ?? `${program}`, fewest, most);
  const [setup] = setupsFor(question, [policy], frames, GROUPS);
  const why = obstacle(policy) || obstacle(setup.policy);
  if (why) throw new Error(why);
  return setup;
}

/** @type {Terminal | undefined} */
let screen;

function openScreen() {
  const terminal = new Terminal({
    fontFamily: "ui-monospace, monospace",
    fontSize: innerWidth < 860 ? 12 : 16,
    scrollback: 5000,
  });
  const fit = new FitAddon();
  terminal.loadAddon(fit);
  terminal.open(byId("screen"));
  // The shell has no use for Tab, and a keyboard needs it to leave.
  terminal.attachCustomKeyEventHandler(({ key }) => key !== "Tab");
  new ResizeObserver(() => byId("screen").clientWidth && fit.fit()).observe(byId("screen"));
  fit.fit();
  return terminal;
}

/**
 * Resolves when the shell has ended.
 * @type {(question: URLSearchParams, signal: AbortSignal, onStart: () => void) => Promise<void>}
 */
export async function runShell(question, signal, onStart) {
  const setup = shellSetup(question);
  screen ??= openScreen();
  const terminal = screen;
  const files = new Map();
  for (const name of Object.keys(contents.files)) {
    if (name.startsWith("bin/")) files.set(name, await file(name));
  }

  /** @type {{dispose(): void} | undefined} */
  let typing;
  /** @type {(bytes: Uint8Array, type: (text: string) => void) => void} */
  function onConsole(bytes, type) {
    if (!typing) {
      // what is typed before the kernel has spoken might be lost
      typing = terminal.onData(type);
      terminal.reset();
      terminal.focus();
      onStart();
    }
    terminal.write(bytes);
  }

  const words = [`frames=${setup.frames}`, "console=1", "--", "/bin/sh"];
  await runMachine({ setup, words, files, signal, onConsole }).finally(() => typing?.dispose());
}
