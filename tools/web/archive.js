// Packs the guest's files in cpio's "newc" format, which kernel/archive.c reads.

/** @import { Bytes } from "./contents.js" */

/** @param {number} length */
const padding = (length) => "\0".repeat(-length & 3);

/** @type {(name: string, bytes: Bytes) => BlobPart[]} */
function member(name, bytes) {
  const fields = [0, 0o100555, 0, 0, 1, 0, bytes.length, 0, 0, 0, 0, name.length + 1, 0];
  const header = `070701${fields.map((each) => each.toString(16).padStart(8, "0")).join("")}${name}\0`;
  return [header, padding(header.length), bytes, padding(bytes.length)];
}

/**
 * The names are ASCII.
 * @param {Map<string, Bytes>} files
 */
export function archiveOf(files) {
  const members = [...files].flatMap(([name, bytes]) => member(name, bytes));
  return new Blob([...members, ...member("TRAILER!!!", new Uint8Array())]).arrayBuffer();
}
