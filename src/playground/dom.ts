import { fillWith, type Markup } from '../view/markup.ts';

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element as Kind;
}

export const field = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);

export function fill(id: string, content: Markup): void {
  fillWith(byId(id), content);
}
