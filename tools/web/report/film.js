// A run's pictures of memory, as a film that can be played, paused and dragged.

import { bindControls, byId } from "./dom.js";
import { inflate } from "./inflate.js";
import { MemoryPicture } from "./picture.js";
import { clamp, counted, duration, firstFrom } from "./units.js";

/** @import { Picture } from "./picture.js" */

const FILM_BARS = 100;
const FILM_MILLISECONDS = 30_000; // to play it all

export class Film {
  slider = /** @type {HTMLInputElement} */ (byId("film-time"));
  speed = /** @type {HTMLSelectElement} */ (byId("film-speed"));
  screen = new MemoryPicture(byId("film-picture"));
  place = 0;
  time = 0;
  playing = 0; // the animation frame that it waits for

  /** @param {Picture[]} pictures */
  constructor(pictures) {
    this.pictures = pictures;
    this.times = pictures.map(({ time }) => time);
    this.span = { from: 0, to: Math.max(...this.times, 1), bars: FILM_BARS };
    this.slider.max = `${this.span.to}`;
    this.slider.step = "any";
    this.slider.addEventListener("input", () => this.stopAt(Number(this.slider.value)));
    addEventListener("resize", () => this.showAt(this.time));
    bindControls({
      "film-play": () => (this.playing ? this.stopAt(this.time) : this.play()),
      "film-back": () => this.stopAt(this.times[Math.max(this.place - 1, 0)]),
      "film-next": () => this.stopAt(this.times[this.place + 1] ?? this.span.to),
    });
    byId("film").hidden = false;
    this.showAt(0);
  }

  /**
   * A picture shows the stretch of time that ends with it.
   * @param {number} time
   */
  showAt(time) {
    const last = this.pictures.length - 1;
    this.time = clamp(time, 0, this.span.to);
    this.place = this.time === this.span.to ? last : firstFrom(this.times, this.time);
    const picture = this.pictures[this.place];
    this.slider.value = `${this.time}`;
    this.slider.ariaValueText = duration(picture.time, this.span.to, 4);
    byId("film-position").textContent =
      `${this.slider.ariaValueText}: ${counted(picture.faults, "fault")}`;
    this.screen.draw(picture, this.time, this.pictures, this.span);
  }

  /** @param {number} time */
  stopAt(time) {
    cancelAnimationFrame(this.playing);
    this.playing = 0;
    byId("film-verb").textContent = "Play";
    this.showAt(time);
  }

  play() {
    let before = performance.now();
    const advance = () => {
      const share = ((performance.now() - before) * Number(this.speed.value)) / FILM_MILLISECONDS;
      before = performance.now();
      this.playing = requestAnimationFrame(advance);
      this.showAt(this.time + share * this.span.to);
      if (this.time === this.span.to) this.stopAt(this.time);
    };
    byId("film-verb").textContent = "Pause";
    byId("film").scrollIntoView();
    this.time %= this.span.to;
    advance();
  }
}

/** @param {string} packed */
export async function loadFilm(packed) {
  const lines = new TextDecoder().decode(await inflate(packed)).split("\n");
  return new Film(lines.map((line) => JSON.parse(line)));
}
