/** The calls that stand in the code. */
import { Code, Flag, isDetached, NONE, type Op } from '../../summary/ops.js';
import { type Args, Call, type Context, NO_CELLS } from './context.js';
import type { Cell } from './values.js';

/** There is one for each call in each context, so it keeps nothing that its operation says. */
class WrittenCall extends Call {
  private listed: Args | undefined = undefined;

  constructor(caller: Context, op: Op) {
    super(caller, op, caller.usedCell(op.to));
  }

  get form(): Call['form'] {
    const { flags, code } = this.op;
    return code === Code.New ? 'new' : flags & Flag.Jsx ? 'jsx' : flags & Flag.Implied ? 'callback' : 'call';
  }

  get args(): Args {
    return (this.listed ??= this.op.args.length === 0 ? NO_CELLS : this.op.args.map((_, at) => this.argAt(at)));
  }

  get argCount(): number {
    return this.op.args.length;
  }

  argAt(position: number): Cell | undefined {
    const slot = this.op.args[position] ?? NONE;
    return slot === NONE ? undefined : this.caller.cell(slot);
  }

  get via(): string {
    const { form } = this;
    return form === 'jsx' ? 'JSX' : form === 'callback' ? this.op.name : '';
  }

  get deferred(): boolean {
    return isDetached(this.op) || (this.op.flags & Flag.Later) !== 0;
  }

  get guess(): string {
    return this.op.flags & Flag.Guessed ? `\`${this.op.name}\` is guessed to run it` : '';
  }

  get constructs(): boolean {
    return this.op.code === Code.New;
  }

  get byName(): boolean {
    return false;
  }

  get door(): undefined {
    return undefined;
  }

  get depth(): number {
    return 0;
  }
}

export function callAt(caller: Context, op: Op): Call {
  caller.calls ??= new Array<Call | undefined>(caller.fn.summary.calls);
  return (caller.calls[op.index] ??= new WrittenCall(caller, op));
}
