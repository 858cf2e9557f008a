// Every text reaches the page through textContent, so a name can never become markup.

/**
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function findAs(parent, selector, type) {
  const found = parent.querySelector(selector);
  if (!(found instanceof type)) {
    throw new Error(`The page has no ${selector}`);
  }
  return found;
}

/** @param {string} selector @param {ParentNode} parent */
export function find(selector, parent = document) {
  return findAs(parent, selector, HTMLElement);
}

/** A copy of a template's one element. @param {string} selector */
export function copyOf(selector) {
  return find("*", document.importNode(findAs(document, selector, HTMLTemplateElement).content, true));
}

/**
 * Writes only what has changed, since a ward may have a thousand beds. @param {Element} element @param {string} text
 */
export function write(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/** @param {Element} element @param {boolean} visible */
export function show(element, visible) {
  element.toggleAttribute("hidden", !visible);
}

/** Writes the text, and hides the element while there is none. @param {Element} element @param {string} text */
export function say(element, text) {
  write(element, text);
  show(element, text !== "");
}

/** @param {string} tag @param {string} text @param {string} className */
export function make(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/**
 * Makes these the children, and leaves alone those that are in place, so that they keep the focus.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function arrange(parent, children) {
  const wanted = new Set(children);
  [...parent.children].filter((child) => !wanted.has(child)).forEach((child) => child.remove());
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) {
      next = child.nextElementSibling;
    } else {
      parent.insertBefore(child, next);
    }
  }
}

/** @param {Element} element @param {number | null | undefined} rate */
export function writeRate(element, rate) {
  write(element, rate == null ? "– –" : String(Math.round(rate)));
  element.classList.toggle("none", rate == null);
}
