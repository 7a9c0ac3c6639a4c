import type { AllowedCycle, Finding, Member, Place, Step } from '../model/report.js';

/** A place to underline, and what to say of it. */
export interface Mark extends Place {
  label: string;
  /** The head of the function that the place lies in. */
  within?: Place;
}

/** A call from one function of a path to the next, with the helpers between them folded in. */
export interface Hop extends Mark {
  caller: string;
  callee: string;
  guessed: boolean;
  deferred: boolean;
}

const CYCLE_RULES = new Set(['recursion', 'possible-recursion', 'deferred-recursion', 'infinite-recursion']);

/** Whether the path is the whole story, rather than the way to the place of the finding. */
export function isCycle(subject: Finding | AllowedCycle): boolean {
  return !('rule' in subject) || CYCLE_RULES.has(subject.rule);
}

export function hopsOf({ path, functions }: Finding | AllowedCycle): Hop[] {
  const runs: Step[][] = [];
  for (const step of path) {
    if (step.passThrough && runs.length > 0) runs.at(-1)!.push(step);
    else runs.push([step]);
  }
  const namesakes = new Map<string, Member[]>();
  for (const member of functions) {
    const key = `${member.file}\0${member.name}`;
    if (!namesakes.get(key)?.push(member)) namesakes.set(key, [member]);
  }
  return runs.map((run) => {
    const { file, line, column, length, caller } = run[0]!;
    const within = namesakes.get(`${file}\0${caller}`)?.findLast((member) => member.line <= line);
    const guessed = run.some((step) => step.guess !== undefined);
    const deferred = run.some((step) => step.deferred);
    const { callee } = run.at(-1)!;
    return { file, line, column, length, within, caller, callee, guessed, deferred, label: describeCalls(run) };
  });
}

/** `a may call b (through each; a guess: matched by name)`, for a call and those that pass it on. */
export function describeCalls(run: Step[]): string {
  const guess = run.find((step) => step.guess !== undefined)?.guess;
  const deferred = run.some((step) => step.deferred);
  const through = [...new Set(run.flatMap((step, index) => [index > 0 && step.caller, step.via]).filter(Boolean))];
  const shown = through.length > 4 ? [...through.slice(0, 2), '…', through.at(-1)] : through;
  const asides = [shown.length > 0 && `through ${shown.join(', ')}`, guess !== undefined && `a guess: ${guess}`];
  const aside = asides.filter(Boolean).join('; ');
  const verb = guess === undefined ? 'calls' : 'may call';
  return `${run[0]!.caller} ${verb} ${run.at(-1)!.callee}${deferred ? ' later' : ''}${aside && ` (${aside})`}`;
}

/** What to underline besides the calls: the place of the finding, unless its path says it all, and the notes. */
export function otherMarksOf(subject: Finding | AllowedCycle): Mark[] {
  const notes = ('notes' in subject && subject.notes) || [];
  const marks = notes.map(({ text, ...place }): Mark => ({ ...place, label: text }));
  const { file, line, column, length, path } = subject;
  const isHere = (place: Place): boolean => place.file === file && place.line === line && place.column === column;
  const isShown = (isCycle(subject) && path.length > 0) || marks.some(isHere) || path.some(isHere);
  return isShown ? marks : [{ file, line, column, length, label: '' }, ...marks];
}
