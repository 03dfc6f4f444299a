// Runs the project's own reader, tools/sim/prepare.c, which is compiled to WebAssembly for this.

import { File, OpenFile, PreopenDirectory, WASI } from "@bjorn3/browser_wasi_shim";
import { file } from "./contents.js";

/** @import { Bytes } from "./contents.js" */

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

/**
 * The lines that it prints, and the files that it writes. What it refuses is thrown, in its words.
 * @param {string[]} words
 * @returns {Promise<{lines: string[], files: Map<string, Bytes>}>}
 */
export async function prepare(words) {
  const streams = [new File([]), new File([]), new File([])];
  const folder = new PreopenDirectory(".", new Map());
  const descriptors = [...streams.map((each) => new OpenFile(each)), folder];
  const wasi = new WASI(["prepare", ...words], [], descriptors, { debug: false });
  measureArgumentsInBytes(wasi);

  const { instance } = await WebAssembly.instantiate(await file("reader"), {
    wasi_snapshot_preview1: wasi.wasiImport,
  });
  const status = wasi.start(
    /** @type {Parameters<WASI["start"]>[0]} */ (/** @type {unknown} */ (instance)),
  );
  const [, output, errors] = streams.map(({ data }) =>
    new TextDecoder().decode(new Uint8Array(data)),
  );
  if (status) throw new Error(errors.trim());

  const files = new Map();
  for (const [name, written] of folder.dir.contents) {
    if (written instanceof File) files.set(name, new Uint8Array(written.data));
  }
  return { lines: output.split("\n"), files };
}
