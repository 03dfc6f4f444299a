// A disk for v86 that keeps only the sectors that have been written. The methods are those that
// v86 calls.

const SECTOR = 512;

export class Disk {
  /** @type {Map<number, Uint8Array>} */
  sectors = new Map();
  onload = () => {};

  /**
   * @param {string} signature  by which the kernel knows it
   * @param {number} byteLength
   */
  constructor(signature, byteLength) {
    this.byteLength = byteLength;
    this.sectors.set(0, new TextEncoder().encode(signature));
  }

  load() {
    this.onload();
  }

  /**
   * `start` is at a sector's first byte.
   * @type {(start: number, length: number) => Uint8Array<ArrayBuffer>}
   */
  get_from_cache(start, length) {
    const bytes = new Uint8Array(Math.ceil(length / SECTOR) * SECTOR);
    for (let at = 0; at < length; at += SECTOR) bytes.set(this.sectors.get(start + at) ?? [], at);
    return bytes.subarray(0, length);
  }

  /** @type {(start: number, length: number, done: (bytes: Uint8Array) => void) => void} */
  get(start, length, done) {
    done(this.get_from_cache(start, length));
  }

  get_and_cache = this.get;

  /** @type {(start: number, bytes: Uint8Array, done: () => void) => void} */
  set(start, bytes, done) {
    for (let at = 0; at < bytes.length; at += SECTOR) {
      this.sectors.set(start + at, bytes.slice(at, at + SECTOR));
    }
    done();
  }
}
