import { kindOf } from '../files/kinds.js';
import { languageOf, scriptTagsOf } from '../frameworks/script-tags.js';
import type { Language } from '../model/host.js';
import type { Span } from '../model/program.js';

export interface Script extends Span {
  code: string;
  language: Language;
}

/** The code in a file, in order: all of it, or the script blocks of a component. */
export function scriptsOf(text: string, path: string): Script[] {
  const kind = kindOf(path);
  if (kind === 'js' || kind === 'ts' || kind === 'tsx')
    return [{ start: 0, end: text.length, code: text, language: kind }];
  return scriptTagsOf(text).map(({ start, end, attributes }) => ({
    start,
    end,
    code: text.slice(start, end),
    language: languageOf(attributes.lang),
  }));
}

export const holds = ({ start, end }: Span, offset: number): boolean => start <= offset && offset < end;
