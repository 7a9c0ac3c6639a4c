/** Modules and functions, with what each import leads to. They are the solver's input, and it does not change them. */
import type { ProgramFunction, ProgramModule } from '../model/program.js';
import type { FunctionSummary, ModuleSummary } from '../summary/summary.js';

/** A module of another package, which is not read unless a cycle may pass through it. */
export interface ClosedModule {
  specifier: string;
  id: string;
  package: string;
}

/** Why a function is guessed to run when it is handed to such a module, or to any other code that was not read. */
export const UNREAD = 'cannot be read, and may call the function that it is handed at once';

/** What a request leads to: a module, a closed one, the name of an external one, or nothing that holds code. */
export type Target = LinkedModule | ClosedModule | string | null;

export class LinkedModule implements ProgramModule {
  readonly id: string;
  readonly code: string;
  readonly language: ProgramModule['language'];
  readonly package: string;
  /** By request. Undefined until the loader has been asked. */
  readonly targets: (Target | undefined)[] = [];
  readonly functions: LinkedFunction[] = [];

  constructor(
    { id, code, language }: ProgramModule,
    readonly summary: ModuleSummary,
    /** All its functions are analysed. Of other modules, only those that are reached. */
    readonly isOwn: boolean,
  ) {
    [this.id, this.code, this.language] = [id, code, language];
    this.package = packageOf(id);
    for (const fn of summary.functions)
      this.functions.push(new LinkedFunction(this, this.functions.length, fn, this.functions[fn.parent]));
  }
}

/** A function as written, whatever context it runs in. */
export class LinkedFunction implements ProgramFunction {
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly kind: ProgramFunction['kind'];

  constructor(
    readonly module: LinkedModule,
    readonly index: number,
    readonly summary: FunctionSummary,
    readonly parent: LinkedFunction | undefined,
  ) {
    this.start = summary.start;
    this.end = summary.end;
    this.name = summary.name;
    this.kind = summary.kind;
  }
}

export const isClosed = (target: Target | undefined): target is ClosedModule =>
  typeof target === 'object' && target !== null && 'specifier' in target;

/** The folder of the installed package that a module lies in, or nothing. */
export function packageOf(id: string): string {
  return id.includes('node_modules') ? (/^.*[/\\]node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(id)?.[0] ?? '') : '';
}

/** The function that an anonymous callback is written in. */
export function outerMethod(fn: LinkedFunction): LinkedFunction {
  let method = fn;
  while (method.summary.anonymous && method.parent?.parent) method = method.parent;
  return method;
}

/** It is written under that key, or within what is. */
export const isCalled = ({ name }: LinkedFunction, key: string): boolean => name.split('.').includes(key);
