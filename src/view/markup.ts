// HTML and SVG as text. Whatever is put into a template stays text, unless it is already markup.

export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Part = Markup | string | number | false | undefined | Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (Array.isArray(part)) return part.map(render).join('');
  if (typeof part === 'number') return String(Math.round(10 * part) / 10);
  return (part || '').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

/** Numbers are pixels, and are rounded to a tenth. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.map((string, k) => string + render(parts[k])).join(''));
}

const filled = new WeakMap<Element, string>();

/** Leaves an element alone if it has this content already, which spares the browser a layout. */
export function fillWith(element: Element, { text }: Markup): void {
  if (filled.get(element) !== text) element.innerHTML = text;
  filled.set(element, text);
}
