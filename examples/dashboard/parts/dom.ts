// What the parts share. A part sets up its element, and returns a function that draws it.

export function find<Found extends Element = HTMLElement>(
  root: ParentNode,
  selector: string,
): Found {
  const element = root.querySelector<Found>(selector);
  if (!element) throw new Error(`The page has no ${selector}`);
  return element;
}

export function cloneTemplate(id: string): HTMLElement {
  const { content } = find<HTMLTemplateElement>(document, `template#${id}`);
  return document.importNode(content, true).firstElementChild as HTMLElement;
}

export const formatNumber = new Intl.NumberFormat("en").format;

/** Wraps `draw` so that its part shows how often it has been drawn. */
export function counted<Args extends unknown[]>(
  part: HTMLElement,
  draw: (...args: Args) => void,
): (...args: Args) => void {
  const badge = find(part, ".draws");
  const flash = badge.animate({ backgroundColor: ["var(--flash)", "transparent"] }, 900);
  let count = 0;
  return (...args) => {
    draw(...args);
    count++;
    badge.textContent = `drawn ${formatNumber(count)}×`;
    flash.currentTime = 0;
    flash.play();
  };
}
