/** Notes what the program is asked about a cycle, and sums up its answers in a digest. */
import { digestOf } from '../model/digest.js';
import type { Cycle, Program, ProgramFunction, ProgramModule, ResolvedCall } from '../model/program.js';

/** Functions and modules are numbered as they are met, so the same answers lead to the same numbers. */
export type Question = ['of' | 'to', fn: number] | ['import', module: number, specifier: string];

const digests = new WeakMap<ProgramModule, string>();

export function digestOfModule(module: ProgramModule): string {
  if (!digests.has(module)) digests.set(module, digestOf(module.code));
  return `[${module.id} ${module.language} ${digests.get(module)}]`;
}

export class Enquiry {
  readonly questions: Question[] = [];
  readonly functions: ProgramFunction[] = [];
  private readonly modules: ProgramModule[] = [];
  private readonly numbers = new Map<ProgramFunction | ProgramModule, number>();
  private readonly asked: Record<'of' | 'to', Map<ProgramFunction, ResolvedCall[]>> = { of: new Map(), to: new Map() };
  private answers = '';

  constructor(
    { members, helpers, calls }: Cycle,
    private readonly program: Program,
  ) {
    const numbers = [members, helpers].map((functions) => functions.map((fn) => this.meet(fn)));
    this.answers += numbers.join(';');
    this.note(calls);
  }

  calls(kind: 'of' | 'to', fn: ProgramFunction): ResolvedCall[] {
    const known = this.asked[kind].get(fn);
    if (known) return known;
    const calls = kind === 'of' ? this.program.callsOf(fn) : this.program.callsTo(fn);
    this.asked[kind].set(fn, calls);
    this.questions.push([kind, this.meet(fn)]);
    this.note(calls);
    return calls;
  }

  imported(module: ProgramModule, specifier: string): ProgramModule | undefined {
    const imported = this.program.importedBy(module, specifier);
    this.questions.push(['import', this.meetModule(module), specifier]);
    const number = imported && this.meetModule(imported);
    this.answers += `\n${number}`;
    return imported;
  }

  /** False where a question is about something that the answers before it did not mention. */
  repeat(questions: Question[]): boolean {
    for (const [kind, number, specifier] of questions) {
      if (number >= (kind === 'import' ? this.modules : this.functions).length) return false;
      if (kind === 'import') this.imported(this.modules[number]!, specifier);
      else this.calls(kind, this.functions[number]!);
    }
    return true;
  }

  /** Of the cycle and the answers so far. */
  digest(): string {
    return digestOf(this.answers);
  }

  private note(calls: ResolvedCall[]): void {
    this.answers += '\n';
    for (const { caller, callee, start, end, form, builtin = '', guessed, deferred, exclusive } of calls) {
      const ends = `${this.meet(caller)} ${this.meet(callee)}`;
      this.answers += `${ends} ${start} ${end} ${form} ${builtin} ${+guessed}${+deferred}${+exclusive},`;
    }
  }

  private meet(fn: ProgramFunction): number {
    for (let at: ProgramFunction | undefined = fn; at && !this.numbers.has(at); at = at.parent) {
      this.numbers.set(at, this.functions.push(at) - 1);
      const module = this.meetModule(at.module);
      this.answers += `(${module} ${at.start} ${at.kind} ${at.name})`;
    }
    return this.numbers.get(fn)!;
  }

  private meetModule(module: ProgramModule): number {
    if (!this.numbers.has(module)) {
      this.numbers.set(module, this.modules.push(module) - 1);
      this.answers += digestOfModule(module);
    }
    return this.numbers.get(module)!;
  }
}
