/** Most guesses that close a cycle in an application are false. These say which do not fit what the code shows. */
import type { Edge } from '../cycles/edges.js';
import type { Link } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import type { Bearers } from './bearers.js';
import { NameMisfits } from './name-misfits.js';
import { WeakMisfits } from './weak-misfits.js';

export class Misfits {
  private readonly byName: NameMisfits;
  private readonly weak: WeakMisfits;

  constructor(
    private readonly flow: Flow,
    bearers: Bearers,
  ) {
    this.byName = new NameMisfits(flow, bearers);
    this.weak = new WeakMisfits(flow, bearers);
  }

  /** `link` is missing for a guess that no value showed. */
  has(edge: Edge, link: Link | undefined): boolean {
    const { account } = this.flow.contexts.all[edge.from]!;
    return link ? link.weak && this.weak.has(edge, account) : this.byName.has(edge, account);
  }
}
