/** An element that the panel's own HTML always has. */
export function fixture<Found extends HTMLElement>(selector: string): Found {
  return document.querySelector(selector) as Found;
}
