/** How much the solver may do. Its work is kept in proportion to the program, and precision gives way first. */

/** In steps. Up to here a program is analysed exactly, whatever its size. */
const FREE = 30_000;

export const Strain = { None: 0, Normal: 1, High: 2, Exhausted: 3, Stopped: 4 } as const;
export type Strain = (typeof Strain)[keyof typeof Strain];

export interface Limits {
  /** How many objects a cell holds before `MANY` stands for the rest, and how many of one shape. */
  objects: number;
  alike: number;
  /** How many closures of one function a cell holds. A table's different functions are never left out. */
  closures: number;
  /** How many literals with a function in them a cell holds, and how many functions one property does. */
  rows: number;
  /** How many weak objects a cell holds, and how many weak closures. */
  weak: number;
  weakClosures: number;
  /** In operations, what the contexts of one function may add up to: exact ones, and those that keep functions apart. */
  exact: number;
  focused: number;
  /** In operations of its constructor, what the objects of one class may add up to. */
  instances: number;
}

/** By strain. The last holds for all higher ones. */
export const LIMITS: Limits[] = [
  {
    objects: 24,
    alike: 12,
    closures: 64,
    rows: 512,
    weak: 12,
    weakClosures: 64,
    exact: 1200,
    focused: 4000,
    instances: 1200,
  },
  {
    objects: 6,
    alike: 2,
    closures: 32,
    rows: 128,
    weak: 3,
    weakClosures: 64,
    exact: 40,
    focused: 160,
    instances: 100,
  },
  {
    objects: 3,
    alike: 1,
    closures: 3,
    rows: 8,
    weak: 1,
    weakClosures: 8,
    exact: 0,
    focused: 0,
    instances: 1,
  },
  {
    objects: 1,
    alike: 1,
    closures: 1,
    rows: 1,
    weak: 0,
    weakClosures: 0,
    exact: 0,
    focused: 0,
    instances: 1,
  },
];

/** `size` is the number of operations in the functions that have been reached. */
export function strainAt(steps: number, size: number): Strain {
  if (steps < FREE) return Strain.None;
  if (steps < 5 * FREE + Math.min(5 * size, 8 * FREE + 2 * size)) return Strain.Normal;
  if (steps < 40 * FREE + 16 * size) return Strain.High;
  return steps < 80 * FREE + 24 * size ? Strain.Exhausted : Strain.Stopped;
}
