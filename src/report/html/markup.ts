import { printable } from '../printable.js';

/** HTML that is ready for the page. Only `markup` and the page's own assets make it. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Part = Markup | string | number | false | undefined;

/** Escapes whatever is put in, unless it is markup already, so that users' text stays text. */
export function markup(template: TemplateStringsArray, ...values: (Part | Part[])[]): Markup {
  const filled = values.map((value, index) => [value].flat().map(toSource).join('') + template[index + 1]);
  return new Markup(template[0] + filled.join(''));
}

function toSource(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (part === false || part === undefined) return '';
  return printable(String(part)).replaceAll(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
