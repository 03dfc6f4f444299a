// Boots a policy's kernel once, in worker.js, and collects what it says until it stops.

import { archiveOf } from "./archive.js";
import { contents, file, kernelOf } from "./contents.js";

/**
 * @import { Bytes } from "./contents.js"
 * @import { Setup } from "./setup.js"
 * @import { Boot, News } from "./worker.js"
 *
 * @typedef {object} Job
 * @property {Setup} setup
 * @property {string[]} words  more settings, then --, then the first program and its arguments
 * @property {Map<string, Bytes>} files
 * @property {AbortSignal} signal  stops the machine
 * @property {(bytes: Uint8Array, type: (text: string) => void) => void} [onConsole]
 * @property {(bytes: Uint8Array) => void} [onFilm]  that stream is not kept
 */

const KEPT_OF_CONSOLE = 4000; // characters, which is enough for a panic

/** @type {Promise<string> | undefined} */
let workerAddress;

async function newWorker() {
  workerAddress ??= file("worker").then((code) =>
    URL.createObjectURL(new Blob([code], { type: "text/javascript" })),
  );
  return new Worker(await workerAddress);
}

/** @type {Promise<Worker> | undefined} */
let spareWorker;

/**
 * Starts on what the next boot needs, while its input is still being read.
 * @param {Setup} setup
 */
export function warmUp({ policy }) {
  spareWorker ??= newWorker();
  file("emulator");
  kernelOf(policy);
}

/** @type {(job: Job) => Promise<Boot>} */
async function bootFor({ setup, words, files }) {
  const [emulator, kernel, archive] = await Promise.all([
    file("emulator"),
    kernelOf(setup.policy),
    archiveOf(files),
  ]);
  const line = ["faultline.elf", ...setup.words, ...words].join(" ");
  return { emulator, kernel: kernel.buffer, archive, line, signatures: contents.signatures };
}

/**
 * The kernel checks its own settings, by mm/support/settings.c, and panics at a bad one.
 * @param {string} transcript
 */
function failure(transcript) {
  const panic = [...transcript.matchAll(/panic: (.*)/g)].at(-1)?.[1];
  const badSetting = panic?.match(/^on the command line, (.*)/)?.[1];
  return new Error(
    badSetting ??
      (panic ? `kernel panic: ${panic}` : `the kernel stopped too soon:\n${transcript}`),
  );
}

/**
 * v86 has no double fault, which is how the kernel learns that its stack has overflowed.
 * @param {string} why
 */
function breakdown(why) {
  const hint =
    "A policy that overflows the kernel's stack can cause this, and the faultline command would name its function.";
  return new Error(`the emulator failed (${why}). ${hint}`);
}

/**
 * Resolves to the text of each stream of drivers/link.h, by its name. A panic is thrown.
 * @type {(job: Job) => Promise<Record<string, string>>}
 */
export async function runMachine(job) {
  const starting = spareWorker ?? newWorker();
  spareWorker = undefined;
  const [worker, boot] = await Promise.all([starting, bootFor(job)]);
  /** @type {{stream: number, bytes: Uint8Array}[]} */
  const parcels = [];
  let transcript = "";

  /** @param {string} text */
  const type = (text) => worker.postMessage(new TextEncoder().encode(text));

  await new Promise((resolve, reject) => {
    job.signal.throwIfAborted();
    job.signal.addEventListener("abort", () => reject(job.signal.reason));
    worker.onerror = () => reject(new Error("this browser could not start the emulator"));
    worker.onmessage = (/** @type {MessageEvent<News>} */ { data }) => {
      if (data.kind === "parcel" && data.stream === contents.streams.film) job.onFilm?.(data.bytes);
      else if (data.kind === "parcel") parcels.push(data);
      else if (data.kind === "halted") resolve(null);
      else if (data.kind === "failed") reject(breakdown(data.why));
      else {
        transcript = (transcript + new TextDecoder().decode(data.bytes)).slice(-KEPT_OF_CONSOLE);
        job.onConsole?.(data.bytes, type);
      }
    };
    worker.postMessage(boot);
  }).finally(() => worker.terminate());

  /** @param {number} number */
  function textOf(number) {
    const decoder = new TextDecoder();
    return parcels
      .filter(({ stream }) => stream === number)
      .map(({ bytes }) => decoder.decode(bytes, { stream: true }))
      .join("");
  }

  const said = Object.fromEntries(
    Object.entries(contents.streams).map(([name, number]) => [name, textOf(number)]),
  );
  if (!/^exit\t/m.test(said.results)) throw failure(transcript);
  return said;
}
