/** Writes `@recursion` above a definition. */
import type MagicString from 'magic-string';
import type { Span } from '../../model/program.js';
import { aboveDirectives, commentsBefore } from '../comments.js';
import { indentAt, lineEndAt, lineStartOf, startsItsLine } from '../layout.js';

const TAG = '@recursion';
const ABOUT_SOMETHING_ELSE =
  /@(?:license|preserve|file(?:overview)?|module|packageDocumentation|typedef|callback|import)\b/i;

/** The JSDoc that describes the definition at `offset`. */
function docOf(text: string, comments: Span[], offset: number): Span | undefined {
  const doc = commentsBefore(text, comments, offset).find(({ start }) =>
    /^\/\*\*[^*/]/.test(text.slice(start, start + 4)),
  );
  if (!doc || !startsItsLine(text, doc.start)) return undefined;
  const standsApart = /\n\s*\n/.test(text.slice(doc.end, offset));
  const headsFile = standsApart && /^\s*(?:#!.*\s*)?$/.test(text.slice(0, doc.start));
  return headsFile || ABOUT_SOMETHING_ELSE.test(text.slice(doc.start, doc.end)) ? undefined : doc;
}

function addToDoc(source: MagicString, { start, end }: Span): void {
  const text = source.original;
  const close = start + text.slice(start, end).search(/[ \t]*\*+\/$/);
  const lineEnd = lineEndAt(text, start);
  const indent = indentAt(text, start);
  const secondLine = /[\r\n]([ \t]*(?:\*(?![*/])|(?=[^\s*])))/.exec(text.slice(start, end))?.[1];
  const margin = secondLine?.replace(/\*$/, '* ') ?? `${indent} * `;
  if (lineStartOf(text, close) === close) {
    source.appendLeft(close, margin + TAG + lineEnd);
    return;
  }
  // A tag counts only at the start of a line, so a comment that ends on a line of text has to open up.
  const isOneLine = lineStartOf(text, close) <= start;
  const opened = start + /^\/\*\*[ \t]*/.exec(text.slice(start, end))![0].length;
  if (isOneLine && opened < close) source.update(start, opened, `/**${lineEnd}${margin}`);
  source.update(close, end, `${lineEnd}${margin}${TAG}${lineEnd}${indent} */`);
}

export function addAnnotation(source: MagicString, comments: Span[], offset: number, isMarkup: boolean): void {
  const text = source.original;
  const doc = docOf(text, comments, offset);
  if (doc) return addToDoc(source, doc);
  const top = aboveDirectives(text, comments, offset);
  const gap = startsItsLine(text, top) ? lineEndAt(text, top) + indentAt(text, top) : isMarkup ? '' : ' ';
  source.appendLeft(top, (isMarkup ? `<!-- ${TAG} -->` : `/** ${TAG} */`) + gap);
}
