// Runs the project's own C, which is compiled to WebAssembly for this: tools/sim/prepare.c, which
// reads the input, and tools/explain/ and tools/translate/, which work out every figure and sentence.

import { File, OpenFile, PreopenDirectory, WASI } from "@bjorn3/browser_wasi_shim";
import { file } from "./contents.js";

/** @import { Bytes } from "./contents.js" */

/** @type {Record<string, Promise<WebAssembly.Module>>} */
const modules = {};

/** @param {string} name */
export function compiled(name) {
  modules[name] ??= file(name).then((bytes) => WebAssembly.compile(bytes));
  return modules[name];
}

/**
 * The shim counts the arguments' size in characters and not in bytes, so that an arrow or a curly
 * quote in the input would overrun the reader's memory.
 * @param {WASI} wasi
 */
function measureArgumentsInBytes(wasi) {
  wasi.wasiImport.args_sizes_get = (countAt, sizeAt) => {
    const memory = new DataView(wasi.inst.exports.memory.buffer);
    memory.setUint32(countAt, wasi.args.length, true);
    memory.setUint32(sizeAt, new TextEncoder().encode(`${wasi.args.join("\0")}\0`).length, true);
    return 0;
  };
}

/** The shim's own files are copied whole at each write, which is slow for a long answer. */
class Output extends OpenFile {
  decoder = new TextDecoder();
  text = "";

  /** @param {Uint8Array} bytes */
  fd_write(bytes) {
    this.text += this.decoder.decode(bytes, { stream: true });
    return { ret: 0, nwritten: bytes.length };
  }
}

/**
 * What it prints, and the files that it writes. What it refuses is thrown, in its words.
 * @param {string} name
 * @param {string[]} words
 * @returns {Promise<{output: string, files: Map<string, Bytes>}>}
 */
export async function runProgram(name, words, input = "") {
  const [output, errors] = [new Output(new File([])), new Output(new File([]))];
  const folder = new PreopenDirectory(".", new Map());
  const descriptors = [new OpenFile(new File(new TextEncoder().encode(input))), output, errors];
  const wasi = new WASI([name, ...words], [], [...descriptors, folder], { debug: false });
  measureArgumentsInBytes(wasi);

  const instance = await WebAssembly.instantiate(await compiled(name), {
    wasi_snapshot_preview1: wasi.wasiImport,
  });
  const status = wasi.start(
    /** @type {Parameters<WASI["start"]>[0]} */ (/** @type {unknown} */ (instance)),
  );
  if (status) throw new Error(errors.text.trim());

  const files = new Map();
  for (const [path, written] of folder.dir.contents) {
    if (written instanceof File) files.set(path, new Uint8Array(written.data));
  }
  return { output: output.text, files };
}
