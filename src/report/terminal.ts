import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export type Paint = (text: string) => string;
export type Palette = Record<'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan', Paint>;

const PLAIN: Palette = { bold: String, dim: String, red: String, green: String, yellow: String, cyan: String };

export function paletteFor(colour: boolean): Palette {
  return colour ? (require('picocolors') as typeof import('picocolors')).createColors(true) : PLAIN;
}

/** Colour only on a terminal, unless `NO_COLOR` or `FORCE_COLOR` says otherwise. */
export function wantsColour(stream: { isTTY?: boolean }): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return stream.isTTY === true && TERM !== 'dumb';
}

/** How many columns printable text takes. The tables for wide characters are slow to load and seldom needed. */
export function widthOf(text: string): number {
  if (/^[ -~…]*$/.test(text)) return text.length;
  return (require('string-width') as typeof import('string-width')).default(text);
}
