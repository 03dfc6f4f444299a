// Elements, canvases and keys. Text goes in only as text, never as markup.

/**
 * @param {string} selector
 * @param {ParentNode} within
 * @returns {HTMLElement}
 */
export function find(selector, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof HTMLElement)) throw new Error(`the page has no ${selector}`);
  return found;
}

/** @param {string} id */
export const byId = (id) => find(`#${id}`);

/** What Python put in the page. */
export const pageData = () => JSON.parse(byId("data").textContent);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * Gives `holder` one child for each line.
 * @param {HTMLElement} holder
 * @param {"p" | "li"} tag
 * @param {string[]} lines
 */
export function setLines(holder, tag, lines) {
  holder.replaceChildren(...lines.map((line) => element(tag, "", line)));
}

/**
 * Scrolls one box so that `child` is in its middle, and leaves the window where it is.
 * @param {HTMLElement} child
 * @param {HTMLElement} box
 */
export function reveal(child, box) {
  box.scrollTop = child.offsetTop - (box.clientHeight - child.offsetHeight) / 2;
  box.scrollLeft = child.offsetLeft - (box.clientWidth - child.offsetWidth) / 2;
}

/** @param {KeyboardEvent} event */
function isOurs({ altKey, ctrlKey, metaKey, key, target }) {
  const typedIn = "textarea, select, input:not([type=checkbox], [type=range])";
  const taken = /^(Arrow|Page|Home|End)/.test(key) ? `${typedIn}, [type=range]` : typedIn;
  return !(altKey || ctrlKey || metaKey || (target instanceof Element && target.matches(taken)));
}

/**
 * Each action is a button's id. While the button is shown, the keys of its data-keys do the same.
 * @param {Record<string, () => void>} actions
 */
export function bindControls(actions) {
  for (const [id, action] of Object.entries(actions)) {
    const button = byId(id);
    const keys = button.dataset.keys?.split(" ") ?? [];
    button.addEventListener("click", action);
    addEventListener("keydown", (event) => {
      if (keys.includes(event.key) && isOurs(event) && !button.closest("[hidden]")) {
        event.preventDefault();
        action();
      }
    });
  }
}

export const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** @type {(holder: HTMLElement) => {pen: CanvasRenderingContext2D, width: number, height: number}} */
export function penFor(holder) {
  const canvas = /** @type {HTMLCanvasElement} */ (holder);
  const { width, height } = canvas.getBoundingClientRect();
  canvas.width = Math.max(width * devicePixelRatio, 1);
  canvas.height = Math.max(height * devicePixelRatio, 1);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `${0.85 * rem()}px system-ui, sans-serif`;
  pen.textBaseline = "middle";
  return { pen, width, height };
}
