/** A summary as one line of JSON. Operations are most of it, so they are written without their field names. */
import { type Code, NO_ARGS, type Op } from './ops.js';
import type { ModuleSummary } from './summary.js';

type Field = number | string | readonly number[];

const FIELDS = 12;

export function pack(summary: ModuleSummary): string {
  const functions = summary.functions.map((fn) => {
    const ops: Field[] = [];
    for (const { code, to, from, value, key, name, index, args, flags, branch, start, end } of fn.ops) {
      ops.push(code, to, from, value, key, name, index, args.length > 0 ? args : 0, flags, branch, start, end - start);
    }
    return { ...fn, ops };
  });
  return JSON.stringify({ ...summary, functions });
}

export function unpack(line: string): ModuleSummary {
  const summary = JSON.parse(line) as ModuleSummary;
  for (const fn of summary.functions) {
    const fields = fn.ops as unknown as Field[];
    const number = (at: number): number => fields[at] as number;
    const ops: Op[] = [];
    for (let at = 0; at < fields.length; at += FIELDS) {
      ops.push({
        code: number(at) as Code,
        to: number(at + 1),
        from: number(at + 2),
        value: number(at + 3),
        key: number(at + 4),
        name: fields[at + 5] as string,
        index: number(at + 6),
        args: (fields[at + 7] as number[] | 0) || NO_ARGS,
        flags: number(at + 8),
        branch: number(at + 9),
        start: number(at + 10),
        end: number(at + 10) + number(at + 11),
      });
    }
    fn.ops = ops;
  }
  return summary;
}
