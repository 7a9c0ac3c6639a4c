import type { Span } from '../model/program.js';
import { startsItsLine } from './layout.js';

/** Comments that speak to a tool about the very next line. Nothing may come between. */
const DIRECTIVE =
  /^(?:\/[/*]+|<!--)\s*(?:@ts-(?:ignore|expect-error)|\$Flow|[\w-]+(?:[ :-]disable-next-line|[ -]ignore\b(?![ -](?:start|stop|end|file))))/;

/** The comments that stand directly before `offset`, nearest first, without one that ends a line of other code. */
export function commentsBefore(text: string, comments: Span[], offset: number): Span[] {
  const run: Span[] = [];
  let next = offset;
  for (let index = comments.findLastIndex(({ end }) => end <= offset); index >= 0; index--) {
    const comment = comments[index]!;
    const gap = text.slice(comment.end, next);
    if (gap.trim() !== '' || (/[\r\n]/.test(gap) && !startsItsLine(text, comment.start))) break;
    run.push(comment);
    next = comment.start;
  }
  return run;
}

/** Where to put a line that belongs above the code at `offset`. */
export function aboveDirectives(text: string, comments: Span[], offset: number): number {
  let top = offset;
  for (const { start, end } of commentsBefore(text, comments, offset)) {
    const sharesLine = !/[\r\n]/.test(text.slice(end, top));
    if (!sharesLine && !DIRECTIVE.test(text.slice(start, end))) break;
    top = start;
  }
  return top;
}
