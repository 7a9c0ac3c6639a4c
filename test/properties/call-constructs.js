// The ways in which one generated function reaches another. In each, `F` stands for the function that is reached and
// `$` makes a name unique. `setUp` goes at the top level of the caller's module.

/** Shared by every caller, so that an analysis which merges their users invents cycles. */
export const HELPERS = `
export function each(list, visit) { for (const item of list) visit(item); }
export const apply = (run, ...rest) => run(...rest);
export const identity = (value) => value;
export const wrap = (run) => function (...all) { return run.apply(this, all); };
export const pipe = (...steps) => (value) => steps.reduce((result, step) => step(result), value);
export const withOptions = ({ run }) => run();
export const twiceRemoved = (run) => apply(() => apply(run));
export class Signal {
  listeners = [];
  add(listener) { this.listeners.push(listener); }
  fire() { for (const listener of this.listeners) listener(); }
}
export class Task {
  start() { return this.work(); }
  work() {}
}`;

export const CALLS = [
  { use: 'F();' },
  { use: 'F?.();' },
  { use: 'F.call(null);' },
  { use: 'F.apply(null, []);' },
  { use: 'F.bind(null)();' },
  { use: 'Reflect.apply(F, null, []);' },
  { use: 'F`text`;' },
  { use: 'new F();' },
  { use: '(0, F)();' },
  { use: '(() => F())();' },
  { use: '((value = F()) => value)();' },
  { use: 'const alias$ = F; alias$();' },
  { use: 'let late$; late$ = F; late$();' },
  { use: 'const { run: run$ } = { run: F }; run$();' },
  { use: 'const [first$] = [F]; first$();' },
  { use: '({ ...{ run: F } }).run();' },
  { use: 'for (const run of [F]) run();' },
  { use: '[1].forEach(F);' },
  { use: '[1].map(() => F());' },
  { use: '[2, 1].sort(() => F());' },
  { use: 'Array.from([1], F);' },
  { use: '"a".replace(/a/, F);' },
  { use: 'JSON.stringify(1, F);' },
  { use: 'JSON.stringify({ toJSON() { F(); } });' },
  { use: 'new Promise(() => F());' },
  { use: 'each([1], F);' },
  { use: 'each([1], () => each([2], () => F()));' },
  { use: 'apply(F);' },
  { use: 'apply(apply, F);' },
  { use: 'twiceRemoved(F);' },
  { use: 'identity(F)();' },
  { use: 'withOptions({ run: F });' },
  { use: 'pipe(identity, F)(1);' },
  { use: 'wrapped$();', setUp: 'const wrapped$ = wrap(F);' },
  { use: 'table$[trace.key]();', setUp: 'const table$ = { key: F };' },
  { use: 'visitor$[`visit${trace.key}`]();', setUp: 'const visitor$ = { visitkey() { F(); } };' },
  { use: 'map$.get("key")();', setUp: 'const map$ = new Map(); map$.set("key", F);' },
  { use: 'set$.forEach((run) => run());', setUp: 'const set$ = new Set([F]);' },
  { use: 'mixed$.run();', setUp: 'const mixed$ = Object.assign({}, { run: F });' },
  { use: 'heir$.run();', setUp: 'const heir$ = Object.create({ run: F });' },
  { use: 'signal$.fire();', setUp: 'const signal$ = new Signal(); signal$.add(F);' },
  { use: 'new Job$().start();', setUp: 'class Job$ extends Task { work() { F(); } }' },
  { use: 'new Heir$();', setUp: 'class Base$ { constructor() { F(); } } class Heir$ extends Base$ {}' },
  { use: 'new Field$();', setUp: 'class Field$ { value = F(); }' },
  { use: 'new Hidden$().run();', setUp: 'class Hidden$ { #run() { F(); } run() { this.#run(); } }' },
  { use: 'Static$.run();', setUp: 'class Static$ { static run() { F(); } }' },
  { use: 'new Old$().run();', setUp: 'function Old$() {} Old$.prototype.run = function () { F(); };' },
  { use: 'lazy$.value;', setUp: 'const lazy$ = { get value() { return F(); } };' },
  { use: 'const { value: value$ } = lazy$;', setUp: 'const lazy$ = { get value() { return F(); } };' },
  { use: 'watched$.value = 1;', setUp: 'const watched$ = { set value(next) { F(); } };' },
  { use: 'defined$.value;', setUp: 'const defined$ = {}; Object.defineProperty(defined$, "value", { get: F });' },
  { use: '`${named$}`;', setUp: 'const named$ = { toString() { F(); return ""; } };' },
  { use: 'amount$ * 2;', setUp: 'const amount$ = { valueOf() { F(); return 1; } };' },
  { use: '[...iterable$];', setUp: 'const iterable$ = { *[Symbol.iterator]() { F(); } };' },
  { use: 'for (const item of items$());', setUp: 'function* items$() { yield F(); }' },
  { use: 'proxy$.value;', setUp: 'const proxy$ = new Proxy({}, { get() { F(); } });' },
  { use: 'emitter$.emit("go");', setUp: 'const emitter$ = new EventEmitter(); emitter$.on("go", F);' },
  {
    use: 'target$.dispatchEvent(new Event("go"));',
    setUp: 'const target$ = new EventTarget(); target$.addEventListener("go", F);',
  },
];

/** Each mentions the function and does not run it. */
export const MENTIONS = [
  { use: 'identity(F);' },
  { use: 'wrap(F);' },
  { use: 'F.bind(null);' },
  { use: 'const later$ = () => F();' },
  { use: '[F].map((run) => run.name);' },
  { use: 'each([F], (run) => typeof run);' },
  { use: '{ const F = () => {}; F(); }' },
  { use: 'pair$.idle();', setUp: 'const pair$ = { idle() {}, busy: F };' },
  { use: 'quiet$.fire();', setUp: 'const quiet$ = new Signal(), loud$ = new Signal(); loud$.add(F);' },
  { use: 'new Idle$().start();', setUp: 'class Idle$ extends Task {} class Busy$ extends Task { work() { F(); } }' },
  { use: 'emitter$.emit("stay");', setUp: 'const emitter$ = new EventEmitter(); emitter$.on("go", F);' },
];
