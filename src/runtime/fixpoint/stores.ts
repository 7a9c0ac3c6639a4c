/** Its type depends on the kind of equation, which is checked where equations are combined. */
// oxlint-disable-next-line typescript/no-explicit-any
export type Untyped = any;

/** The value of one equation while it is solved. It only ever grows, by changes: an element, a larger value. */
export interface Store {
  add(change: unknown): void;
  /** The changes that told it something new since this was last called. */
  takeNews(): unknown[];
  /** Changes that would bring a new store to this one's value. */
  contents(): Iterable<unknown>;
  value(): unknown;
}

export interface Order<Value> {
  name: string;
  bottom: Value;
  join(a: Value, b: Value): Value;
  equals(a: Value, b: Value): boolean;
  maxHeight: number;
}

/** Holds one value of a lattice, and passes it on whole. */
export class ValueStore<Value> {
  private readonly order: Order<Value>;
  private current: Value;
  private height = 0;
  private hasNews = false;

  constructor(order: Order<Value>) {
    this.order = order;
    this.current = order.bottom;
  }

  add(change: unknown): void {
    const { order } = this;
    const joined = order.join(this.current, change as Value);
    if (order.equals(joined, this.current)) return;
    if (++this.height > order.maxHeight) {
      throw new RangeError(
        `An equation of ${order.name} grew ${order.maxHeight} times and has not settled: ` +
          'it has no finite solution, or the lattice needs an `equals` or a larger `maxHeight`.',
      );
    }
    this.current = joined;
    this.hasNews = true;
  }

  takeNews(): unknown[] {
    const news = this.hasNews ? [this.current] : [];
    this.hasNews = false;
    return news;
  }

  contents(): unknown[] {
    return this.height > 0 ? [this.current] : [];
  }

  value(): Value {
    return this.current;
  }
}

/** The order in which keys arrive depends on which equation was asked first, so those that can be are sorted. */
export function inFixedOrder(keys: Iterable<unknown>): unknown[] {
  const all = [...keys];
  const type = typeof all[0];
  const sortable = /^(string|number|bigint|boolean)$/.test(type) && all.every((key) => typeof key === type);
  return sortable ? (all as string[]).sort((a, b) => (a < b ? -1 : Number(a > b))) : all;
}

/** Holds a set, and passes on each element once. */
export class SetStore {
  private readonly elements = new Set<unknown>();
  private news: unknown[] = [];

  add(element: unknown): void {
    if (this.elements.has(element)) return;
    this.elements.add(element);
    this.news.push(element);
  }

  takeNews(): unknown[] {
    const { news } = this;
    this.news = [];
    return news;
  }

  contents(): Iterable<unknown> {
    return this.elements;
  }

  value(): ReadonlySet<unknown> {
    return new Set(inFixedOrder(this.elements));
  }
}
