import type { ResolvedCall } from '../../model/program.js';
import { Code, Flag, type Op } from '../../summary/ops.js';
import type { Arc } from '../components.js';
import type { LinkedFunction } from '../linked.js';

/** The caller `calls` a function that it was handed, `hands` one on to a function that it names, or does neither. */
export type Role = 'calls' | 'hands' | 'own';

/** A call between two contexts, whose numbers are `from` and `to`. */
export interface Edge extends Arc {
  caller: LinkedFunction;
  callee: LinkedFunction;
  op: Op;
  form: ResolvedCall['form'];
  via: string;
  /** Why it is a guess, or empty. */
  guess: string;
  deferred: boolean;
  /** No guess, and the callee's context is that of this very receiver and these arguments. */
  isExact: boolean;
  /** It is a guess only as to the object: this place calls that method wherever it is run, or a subclass must supply it. */
  isOnlyMethod: boolean;
  /** Its callee is a weak value. */
  isWeak: boolean;
  /** It is a guess at a function that each object has its own of. */
  dependsOnObject: boolean;
  /** The rest is known only of an edge that could be on a cycle. */
  role: Role;
  /** The functions among its arguments: those that the caller was given or has written, and those that it names. */
  handed: readonly LinkedFunction[];
  named: readonly LinkedFunction[];
  /** The callee is asked for under one of these names, and the call stands only if its module declares one. */
  soughtNames?: string[];
}

/** It is written `object.method()` or `object[key]()`. */
export const isMethodCall = ({ form, op }: Edge): boolean =>
  form === 'call' && op.code === Code.Invoke && op.name !== 'call' && op.name !== 'apply';

/** No name says which function is meant: it is called as a bare value, or under an unknown key. */
export const isNameless = ({ op, form }: Edge): boolean =>
  form === 'indirect' || (form === 'call' && (op.code === Code.Call || (op.flags & Flag.Computed) !== 0));
