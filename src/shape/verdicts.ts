/**
 * What is said of each cycle, kept by what it was computed from: the cycle, the program's answers to the questions that
 * were asked on the way, and the texts of the modules in them. To ask those again costs far less than to parse.
 */
import { digestOf } from '../model/digest.js';
import type { Cycle, Program, ProgramFunction, ProgramModule } from '../model/program.js';
import { digestOfModule, Enquiry, type Question } from './enquiry.js';
import { findRedundantCalls, type RedundantCall } from './redundant.js';
import { judgeStack, type StackJudgement } from './stack.js';
import { readingOf } from './syntax/reach.js';
import { judgeTermination, type Judgement } from './termination.js';

export interface Shape<Fn = ProgramFunction> {
  judgement: Judgement;
  stack: StackJudgement;
  redundant: (Omit<RedundantCall, 'caller' | 'callee'> & { caller: Fn; callee: Fn })[];
}

interface Kept {
  questions: Question[];
  answers: string;
  shape: Shape<number>;
}

function judgeShape(cycle: Cycle, enquiry: Enquiry): Shape {
  const reading = readingOf(cycle, enquiry);
  return { judgement: judgeTermination(reading), stack: judgeStack(reading), redundant: findRedundantCalls(reading) };
}

const renamed = <From, To>(shape: Shape<From>, to: (fn: From) => To): Shape<To> => ({
  ...shape,
  redundant: shape.redundant.map((call) => ({ ...call, caller: to(call.caller), callee: to(call.callee) })),
});

export class Verdicts {
  /** Whether a cycle has been judged since `serialise`. */
  hasNew = false;
  private previous: Map<string, Kept | boolean> | undefined;
  private current = new Map<string, Kept | boolean>();

  /** `load` gives what `serialise` gave in an earlier process. */
  constructor(private readonly load: () => string | undefined = () => undefined) {}

  private find(key: string): Kept | boolean | undefined {
    this.previous ??= new Map(JSON.parse(this.load() ?? '[]') as [string, Kept | boolean][]);
    return this.current.get(key) ?? this.previous.get(key);
  }

  /** The answer to a question that only the texts of these modules decide. */
  remember(question: string, modules: Iterable<ProgramModule>, ask: () => boolean): boolean {
    const key = digestOf([question, ...[...modules].map(digestOfModule)].join('\n'));
    const kept = this.find(key);
    const answer = typeof kept === 'boolean' ? kept : ask();
    this.hasNew ||= kept === undefined;
    this.current.set(key, answer);
    return answer;
  }

  of(cycle: Cycle, program: Program): Shape {
    const again = new Enquiry(cycle, program);
    const key = again.digest();
    const kept = this.find(key);
    if (typeof kept === 'object' && again.repeat(kept.questions) && again.digest() === kept.answers) {
      this.current.set(key, kept);
      return renamed(kept.shape, (number) => again.functions[number]!);
    }
    const enquiry = kept ? new Enquiry(cycle, program) : again;
    const shape = judgeShape(cycle, enquiry);
    this.current.set(key, {
      questions: enquiry.questions,
      answers: enquiry.digest(),
      shape: renamed(shape, (fn) => enquiry.functions.indexOf(fn)),
    });
    this.hasNew = true;
    return shape;
  }

  /** Forgets the cycles that the run did not have. */
  endRun(): void {
    [this.previous, this.current] = [this.current, new Map()];
  }

  /** The verdicts of the run that ended last. */
  serialise(): string {
    this.hasNew = false;
    return JSON.stringify([...(this.previous ?? [])]);
  }
}
