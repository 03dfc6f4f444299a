// Types the lines of a link or a button at the shell, each when the shell asks for one.

export const PROMPT = "faultline$ ";
const [CTRL_C, CTRL_U] = ["\x03", "\x15"];

export class Typist {
  /** @type {string[]} */
  lines = [];
  heard = ""; // the end of what the console has shown
  isAtPrompt = true;

  /** @param {(text: string) => void} send  to the console */
  constructor(send) {
    this.send = send;
  }

  /** @param {string} text  that the student has typed */
  type(text) {
    if (text.includes(CTRL_C)) this.lines = [];
    if (/[\r\n]/.test(text)) this.isAtPrompt = false;
    this.send(text);
  }

  /** @param {string} text  one or more lines */
  run(text) {
    const lines = text.split(/[\r\n]/).map((line) => line.replace(/\p{Cc}/gu, " ").trim());
    this.lines.push(...lines.filter(Boolean));
    this.goOn();
  }

  /** @param {Uint8Array} bytes  that the console shows */
  hear(bytes) {
    this.heard = this.heard.slice(1 - PROMPT.length) + new TextDecoder().decode(bytes);
    this.isAtPrompt ||= this.heard.includes(PROMPT);
    this.goOn();
  }

  /** Ctrl-U takes away a line that is half typed. */
  goOn() {
    if (this.isAtPrompt && this.lines.length) this.type(`${CTRL_U}${this.lines.shift()}\r`);
  }
}
