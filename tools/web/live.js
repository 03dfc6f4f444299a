// Beside the terminal: the picture of memory as the kernel sends it, and what the buttons type.

import { byId } from "./report/dom.js";
import { MemoryPicture, nameIn } from "./report/picture.js";

/** @import { Picture } from "./report/picture.js" */

const SECOND = 1e9;
const SECONDS_SHOWN = 40;
const WORKER_NAME = "live-worker";
export const WORKER = `${WORKER_NAME} &`;
const MORE_AND_MORE = { frames: "64", run: Array(7).fill(WORKER).join("\nsleep 2\n") };

/** Each is a link's question. */
export const SCENES = {
  "rows-scene": {
    frames: "16",
    set: "disk-us=4000",
    run: "time matrix 128 rows\nsleep 3\ntime matrix 128 columns",
  },
  "thrashing-scene": MORE_AND_MORE,
  "control-scene": { ...MORE_AND_MORE, set: "load-control=1" },
};

const screen = new MemoryPicture(byId("machine"));

export class LiveView {
  /** @type {Picture[]} */
  pictures = [];
  unfinished = "";
  /** @type {Set<number>} */
  doomed = new Set(); // the workers that a button has ended
  drawing = 0; // the animation frame that it waits for

  /** @param {Uint8Array} bytes  of the kernel's film */
  take(bytes) {
    const lines = (this.unfinished + new TextDecoder().decode(bytes)).split("\n");
    this.unfinished = lines.pop() ?? "";
    this.pictures.push(...lines.map((line) => JSON.parse(line)));
    while (this.pictures[1]?.time < this.span().from) this.pictures.shift();
  }

  /** It moves by whole bars, so that they keep their heights. */
  span() {
    const seconds = Math.ceil((this.pictures.at(-1)?.time ?? 0) / SECOND);
    const to = Math.max(seconds, SECONDS_SHOWN) * SECOND;
    return { from: to - SECONDS_SHOWN * SECOND, to, bars: SECONDS_SHOWN };
  }

  draw() {
    cancelAnimationFrame(this.drawing);
    this.drawing = requestAnimationFrame(() => {
      const latest = this.pictures.at(-1);
      if (latest && !byId("shell").hidden)
        screen.draw(latest, latest.time, this.pictures, this.span());
    });
  }

  /** The newest goes first. There is no line if there is no worker. */
  lineToEndWorker() {
    const [pid] =
      this.pictures
        .at(-1)
        ?.processes.findLast(
          ([pid, name]) => nameIn(name) === WORKER_NAME && !this.doomed.has(pid),
        ) ?? [];
    if (!pid) return "";
    this.doomed.add(pid);
    return `kill ${pid}`;
  }
}
