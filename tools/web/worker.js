// One emulated PC, in a thread of its own, so that the page can always stop it. The first message
// is the Boot, and each later one is what was typed at the console. machine.js is the other end.

import { V86 } from "v86";
import { Disk } from "./disk.js";

/**
 * @typedef {object} Boot
 * @property {Uint8Array<ArrayBuffer>} emulator
 * @property {ArrayBuffer} kernel
 * @property {ArrayBuffer} archive
 * @property {string} line
 * @property {Record<"swap" | "link", string>} signatures
 *
 * @typedef {{kind: "console", bytes: Uint8Array}
 *   | {kind: "parcel", stream: number, bytes: Uint8Array}
 *   | {kind: "halted"}
 *   | {kind: "failed", why: string}} News
 */

const MIB = 2 ** 20;
const MEMORY = 128 * MIB;
const SWAP = 256 * MIB;
const [COM1, COM2] = [0, 1];
const EXIT_PORT = 0xf4; // of drivers/console.c

// Of drivers/link.c.
const LETTER_AT = 4096;
const LINK_DISK = MIB;
const WORD = 4;

/** @param {News} news */
const tell = (news) => postMessage(news);

/** @param {Disk} link */
function deliverLetter(link) {
  const length = new DataView(link.get_from_cache(LETTER_AT, WORD).buffer).getUint32(0, true);
  const letter = link.get_from_cache(LETTER_AT, WORD + length);
  for (let at = WORD; at < letter.length; ) {
    const head = new DataView(letter.buffer).getUint32(at, true);
    const end = at + WORD + (head & 0xffffff);
    tell({ kind: "parcel", stream: head >>> 24, bytes: letter.slice(at + WORD, end) });
    at = end;
  }
}

/**
 * v86 has no options for the next two jobs, so they reach inside it. Another version may differ.
 * @param {V86} pc
 */
const insidesOf = (pc) => Reflect.get(pc, "v86").cpu;

/**
 * The kernel looks for the link where v86 always puts a CD drive.
 * @type {(pc: V86, link: Disk) => void}
 */
function attachLink(pc, link) {
  const channel = insidesOf(pc).devices.ide.secondary;
  channel.master = new channel.master.constructor(channel, 0, link, false);
  channel.current_interface = channel.master;
  pc.add_listener("serial1-output-byte", () => {
    deliverLetter(link);
    pc.serial_send_bytes(COM2, Uint8Array.of(0));
  });
}

/**
 * The kernel writes to this port as it halts. The news waits for the console's last bytes.
 * @param {V86} pc
 */
function attachExit(pc) {
  insidesOf(pc).io.register_write(EXIT_PORT, pc, () =>
    queueMicrotask(() => tell({ kind: "halted" })),
  );
}

/** @param {V86} pc */
function attachConsole(pc) {
  /** @type {number[]} */
  const waiting = [];
  const flush = () => tell({ kind: "console", bytes: Uint8Array.from(waiting.splice(0)) });
  pc.add_listener("serial0-output-byte", (byte) => {
    if (waiting.push(byte) === 1) queueMicrotask(flush);
  });
  self.onmessage = ({ data }) => pc.serial_send_bytes(COM1, data);
}

/** @param {Boot} boot */
function start({ emulator, kernel, archive, line, signatures }) {
  const pc = new V86({
    wasm_fn: async (imports) => (await WebAssembly.instantiate(emulator, imports)).instance.exports,
    memory_size: MEMORY,
    multiboot: { buffer: kernel },
    initrd: { buffer: archive },
    cmdline: line,
    hda: /** @type {never} */ (new Disk(signatures.swap, SWAP)), // its types know no disk of ours
    uart1: true,
    disable_keyboard: true,
    disable_mouse: true,
    disable_speaker: true,
  });
  attachConsole(pc);
  pc.add_listener("emulator-loaded", () => {
    attachLink(pc, new Disk(signatures.link, LINK_DISK));
    attachExit(pc);
    pc.run();
  });
}

addEventListener("error", (event) => {
  event.preventDefault();
  tell({ kind: "failed", why: event.message });
});
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  tell({ kind: "failed", why: String(event.reason) });
});
self.onmessage = ({ data }) => start(data);
