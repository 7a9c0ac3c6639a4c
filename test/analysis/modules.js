// Programs about annotations, bindings and modules. The first file is the entry, and marks say what is expected.
export const PROGRAMS = {
  'a trailing annotation': {
    'main.js':
      'function f(n) { // @recursion\n  return n && f(n - 1);\n}\nconst g = (n) => n && g(n - 1); //! recursion',
  },
  'an annotation that trails the line before': {
    'main.js': 'const a = 1; // @recursion //! unused-annotation\nconst f = (n) => n && f(n - 1); //! recursion',
  },
  'an annotation above overloads': {
    'main.ts':
      '/** @recursion */\nexport function f(n: 0): 0;\nexport function f(n: number): number { return n && f(n - 1); }',
  },
  'an annotation above a decorator': {
    'main.ts':
      'const d = (..._: any[]) => {};\nexport class A {\n  /** @recursion */\n  @d\n  m(n: number): number { return n && this.m(n - 1); }\n}',
  },
  'an annotation above another comment': {
    'main.js': '// @recursion\n/* more */\nexport default function f(n) { return n && f(n - 1); }',
  },
  'an annotation on a field': {
    'main.js': 'export class A {\n  // @recursion\n  next = Math.random() > 0.5 ? new A() : null;\n}',
  },
  'an annotation on an assignment': {
    'main.cjs': '/** @recursion */\nexports.f = function (n) { return n && exports.f(n - 1); };',
  },
  'an annotation on a deferred cycle': { 'main.js': '/** @recursion */\nexport function poll() { setTimeout(poll); }' },
  'a depth that is no number': {
    'main.js': '/** @recursion max-depth=many */ //! invalid-annotation\nexport const f = (n) => n && f(n - 1);',
  },
  'a method read into a variable after it was defined': {
    'main.js':
      '(() => {\n  const api = { run(n) { return n && again(n - 1); } }; //! recursion\n  const again = api.run;\n})();',
  },
  'a static field that reads a later one': {
    'main.js': 'export class A {\n  static x = A.y + 1; //! recursive-binding\n  static y = 1;\n}',
  },
  'a class that extends itself': { 'main.js': 'class A extends A {} //! recursive-binding' },
  'a constructor that reads the binding of its instance': {
    'main.js': 'class A { constructor() { app.ready; } } //! recursive-binding\nconst app = new A();',
  },
  'a getter that reads the binding being made': {
    'main.js': 'const o = { get x() { return copy; } }; //! recursive-binding\nconst copy = o.x;',
  },
  'a read after an await': { 'main.js': 'const job = (async () => { await 0; return job; })();' },
  'a read in a generator': { 'main.js': 'const it = (function* () { yield it; })();' },
  'a read that is caught': { 'main.js': 'const get = () => { try { return x; } catch {} };\nconst x = get();' },
  'a read after an early return': {
    'main.js': 'let on = false;\nconst get = () => { if (!on) return; return x; };\nconst x = get();',
  },
  'a read by a listener that is only stored': {
    'main.js':
      'const all = [];\nconst on = (f) => { all.forEach((g) => g()); all.push(f); };\nconst off = on(() => off);',
  },
  'a read by a promise’s executor': { 'main.js': 'const p = new Promise(() => p.then()); //! recursive-binding' },
  'a type that is used before its class': {
    'main.ts': 'const a: A | undefined = undefined as typeof b;\nconst b = undefined;\nclass A {}',
  },
  'a variable of a loop that is read in the next round': {
    'main.js': 'for (let i = 0; i < 2; i++) { var last = i ? last + 1 : 0; }',
  },
  'a default export that is read too early': {
    'main.js': 'import "./b.js";\nexport default { a: 1 };',
    'b.js': 'import a from "./main.js";\nconsole.log(a.a); //! recursive-binding',
  },
  'a namespace that is read too early': {
    'main.js': 'import "./b.js";\nexport const a = 1;',
    'b.js': 'import * as m from "./main.js";\nconst keep = m;\nconsole.log(m.a); //! recursive-binding',
  },
  'an import that is only a type': {
    'main.ts': 'import { B } from "./b.js";\nexport class A { b?: B; }',
    'b.ts': 'import { A } from "./main.js";\nexport class B extends A {}',
  },
  'barrels that export each other': {
    'main.js':
      'export * from "./b.js";\nimport { g } from "./b.js";\nexport const f = (n) => n && g(n - 1); //! recursion',
    'b.js':
      'export * from "./main.js";\nimport { f, none } from "./b.js";\nexport const g = (n) => f(n) + none(); //! recursion',
  },
  'TypeScript’s import and export assignments': {
    'main.cts':
      'import g = require("./b.cjs");\nfunction f(n: number): number { return n && g(n - 1); } //! recursion\nexport = f;',
    'b.cjs': 'module.exports = (n) => require("./main.cts")(n); //! recursion',
  },
  'a dynamic import with then': { 'main.js': 'export const f = () => import("./main.js").then((m) => m.f());' },
};
