/** Takes a tag and its reason out of a comment, and the comment too if it says nothing else. */
import type MagicString from 'magic-string';
import type { Span } from '../../model/program.js';
import { lineEndAt, lineStartOf, startsItsLine } from '../layout.js';

const DELIMITERS = /^(?:\/[/*]|<!--)|(?:\*\/|-->)$/g;

const isBlank = (commentText: string): boolean => /^[\s*/]*$/.test(commentText.replace(DELIMITERS, ''));

/** The length of what `pattern`, which is sticky, matches at `offset`. */
function lengthAt(text: string, offset: number, pattern: RegExp): number | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0].length;
}

function spacesBefore(text: string, offset: number): number {
  return offset - /[ \t]*$/.exec(text.slice(lineStartOf(text, offset), offset))![0].length;
}

function removeComment(source: MagicString, { start, end }: Span): void {
  const text = source.original;
  const restOfLine = lengthAt(text, end, /[ \t]*(?:\r\n?|\n|$)/y);
  const isFirst = startsItsLine(text, start);
  if (restOfLine !== undefined) {
    source.remove(spacesBefore(text, start), isFirst ? end + restOfLine : end);
    return;
  }
  source.remove(start, end + lengthAt(text, end, /[ \t]*/y)!);
  // To JavaScript a comment is white space, and a line end if it holds one.
  if (isFirst || text.startsWith('<!--', start)) return;
  if (/[\r\n]/.test(text.slice(start, end))) source.appendLeft(start, lineEndAt(text, start));
  else if (/[\w$+\-/]/.test(text[start - 1]!)) source.appendLeft(start, ' ');
}

/** `tag` runs from the `@` to the end of the reason. */
export function removeAnnotation(source: MagicString, comment: Span, tag: Span): void {
  const text = source.original;
  const [before, after] = [text.slice(comment.start, tag.start), text.slice(tag.end, comment.end)];
  if (isBlank(before + after)) return removeComment(source, comment);
  const lineStart = lineStartOf(text, tag.start);
  if (lineStart <= comment.start) {
    source.remove(spacesBefore(text, tag.start), tag.end);
  } else if (isBlank(after)) {
    // It was the last thing said, so the empty lines above it go too.
    source.remove(comment.start + before.search(/(?:(?:\r\n?|\n)[ \t*]*)+$/), tag.end);
  } else {
    source.remove(lineStart, tag.end + lengthAt(text, tag.end, /[ \t]*(?:\r\n?|\n)?/y)!);
  }
}
