/** What the program does with code that is not read: closed modules, external ones, and the platform. */
import type { Op } from '../../summary/ops.js';
import { OF_PLATFORM, onlyRegisters, onlyTests } from '../builtins/paths.js';
import { UNREAD } from '../linked.js';
import { calleeWord } from '../text/receivers.js';
import type { Agenda } from './agenda.js';
import type { Call } from './context.js';
import type { Network } from './network.js';
import type { Door, Native, Opaque } from './objects.js';
import type { Cell } from './values.js';

export interface Use {
  door: Door;
  call: Call;
}

export interface Handed {
  door: Door;
  cell: Cell;
}

export interface DoorCalls {
  /** The places that were suspected of lying on a cycle through a package. */
  suspected: ReadonlySet<Op>;
  /** The suspected calls whose door stayed shut. */
  unopened: Call[];
}

export class Boundary {
  /** The calls of what came through a door. */
  readonly uses: Use[] = [];
  /** What was handed to it, or stored in it. */
  readonly handed: Handed[] = [];
  /** The doors to classes that the program extends. */
  readonly extended = new Set<Door>();
  /** By call, its callee or its receiver, where an external or a closed module gave that back. */
  readonly foreign = new Map<Call, Opaque>();

  constructor(
    private readonly network: Network,
    private readonly agenda: Agenda,
  ) {}

  hand(door: Door | undefined, cell: Cell | undefined): void {
    if (door && !door.isOpen && cell) this.handed.push({ door, cell });
  }

  /** Notes a call that went through a door. */
  use(door: Door | undefined, call: Call): void {
    if (!door || door.isOpen) return;
    this.uses.push({ door, call });
    if (call.form !== 'jsx') for (let at = 0; at < call.argCount; at++) this.hand(door, call.argAt(at));
  }

  /** Nothing is known of the callee, so it may run any function that it is handed. */
  guessCallbacks(call: Call, name: string, door?: Door): void {
    // A shim is imported under the name of the timer that it stands in for.
    if (onlyRegisters(name) || onlyRegisters(calleeWord(call.caller.fn, call.op)) || onlyTests(name)) return;
    const runner = { name, why: UNREAD, door };
    for (let position = 0; position < call.argCount; position++) this.agenda.runHanded(call, position, runner);
  }

  /** A call of a function, or of a method of an object, that such code gave back. */
  callOpaque(call: Call, opaque: Opaque): void {
    if (call.result) this.network.add(call.result, opaque.value);
    if (opaque.name === OF_PLATFORM || opaque.door?.isOpen) return;
    if (!this.foreign.has(call)) this.foreign.set(call, opaque);
    this.use(opaque.door, call);
  }

  noteParent(parent: Native | Opaque): void {
    if (parent.door) this.extended.add(parent.door);
  }
}
