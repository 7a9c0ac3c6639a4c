// Small programs by the kind of construct that they show. A mark says what is expected on its line.
const lines = (...all) => `${all.join('\n')}\n`;
const times = (count, line) => Array.from({ length: count }, (_, index) => line(index));

export const CLEAN = {
  'a global saved by its bare name and patched on the global object': lines(
    'const original = fetch;',
    'globalThis.fetch = (...args) => original(...args);',
    'fetch("/");',
  ),
  'an original saved at the top and patched in a function': lines(
    'const log = console.log.bind(console);',
    'export function install() { console.log = (text) => log(`> ${text}`); }',
    'install(); console.log("x");',
  ),
  'an original saved by a constructor and patched by a method': lines(
    'export class Spy {',
    '  constructor() { this.warn = console.warn; }',
    '  start() { console.warn = (text) => this.warn(text); }',
    '}',
    'new Spy().start(); console.warn("x");',
  ),
  'two patches on top of each other': lines(
    'const api = { send() {} };',
    'function withLog() { const old = api.send; api.send = () => old(); }',
    'function withRetry() { const old = api.send; api.send = () => old(); }',
    'withLog(); withRetry(); api.send();',
  ),
  'a global class replaced by its subclass': lines(
    'var Patched = class extends WeakMap { constructor() { super(); } };',
    'globalThis.WeakMap = Patched;',
    'new WeakMap();',
  ),
  'a global class replaced, in a function, by a subclass of the saved one': lines(
    'const RealDate = Date;',
    'class MockDate extends RealDate { constructor() { super(); } }',
    'export function mock() { globalThis.Date = MockDate; }',
  ),
  'originals saved and replaced under computed keys': lines(
    'const host = { read() {} }, saved = {};',
    'const patches = { read() { saved.read.call(this); } };',
    'for (const key of Object.keys(patches)) { saved[key] = host[key]; host[key] = patches[key]; }',
    'host.read();',
  ),
  'an original saved by binding it': lines(
    'export function use(action) { const bound = action.bind(null, 1); action = (p) => bound(p); return action; }',
  ),
  'a method of an object of Node’s that shares its name with one of the program’s': lines(
    'import { createHash } from "node:crypto";',
    'const hashOf = (text) => createHash("sha1").update(text).digest("hex");',
    'export class Files { digest(text) { return text && hashOf(text); } }',
  ),
  'a function that replaces itself on first use': lines(
    'function kind(o) { return (kind = globalThis.Symbol ? (x) => typeof x : (x) => String(x)), kind(o); }',
    'kind(1);',
  ),
  'a method that replaces itself on first use': lines(
    'function lazy(...args) { this.run = this.compile(); return this.run(...args); }',
    'class Hook { constructor() { this.run = lazy; } compile() { return new Function(""); } }',
    'new Hook().run(1);',
  ),
  'a parameter wrapped in its own place': lines(
    'const asSet = (keys) => ({ push: (key) => keys.push(key) });',
    'export function collect(keys) { keys = asSet(keys); keys.push(1); }',
    'collect([]);',
  ),
  'a variable that is sometimes replaced by a proxy of itself': lines(
    'const wrap = (event) => new Proxy({}, { get: (_, key) => event[key] });',
    'export function on(first) { let event = first; if (event.a) event = wrap(event); return event.x; }',
  ),
  'a parameter replaced by a closure over what was made from it': lines(
    'const asTest = (test) => test;',
    'export function find(test) { const run = asTest(test); test = (key) => run(key); return test(1); }',
    'find(Boolean);',
  ),
  'the getter of a descriptor, whose `this` is not the descriptor': lines(
    'export function expose(proto, name) {',
    '  Object.defineProperty(proto, name, { get: function () { return this.get(name); } });',
    '}',
  ),
  'a saved original that a nested function calls': lines(
    'export function use(table, hooks) {',
    '  for (const key in hooks) { const old = table[key]; table[key] = (x) => [x].map(() => old(x)); }',
    '}',
  ),
  'a getter of a prototype literal that copies its instance': lines(
    'const proto = { get plain() { return Object.assign(Object.create(proto), this); } };',
    'export const make = () => Object.create(proto);',
  ),
  'a trap that reads from where proxies are kept beside their targets': lines(
    'const known = new Map();',
    'const traps = { get(target, key) { return known.get(key) && known.get(key).name; } };',
    'export function observe(key, target) { known.set(key, target).set(target, new Proxy(target, traps)); }',
  ),
  'a getter that redefines its property and then reads it': lines(
    'const lazy = { get size() { Object.defineProperty(this, "size", { value: 1 }); return this.size; } };',
  ),
  'a method that overrides one that was spread': lines(
    'const shown = { toString() { return String(this.toJSON()); } };',
    'const secret = { ...shown, toJSON() { return this.toString(); }, toString() { return "***"; } };',
    'secret.toJSON();',
  ),
  'events with written types on a dispatcher of the program’s own': lines(
    'class Dispatcher {',
    '  lists = {};',
    '  on(type, listener) { (this.lists[type] ??= []).push(listener); }',
    '  send(event) { for (const listener of this.lists[event.type]) listener(event); }',
    '}',
    'const hub = new Dispatcher();',
    'hub.on("open", () => hub.send({ type: "ready" }));',
    'hub.on("ready", () => {});',
    'hub.send({ type: "open" });',
  ),
  'a listener that dispatches an event of another class and name': lines(
    'addEventListener("click", (e) => { if (e.x) dispatchEvent(new HashChangeEvent("hashchange")); });',
  ),
  'a chain of closures, which is only as deep as it was built': lines(
    'const all = (fs) => fs.reduce((first, next) => () => { first(); next(); }, () => {});',
    'all([])();',
  ),
  'a call after an await that nothing waits for': lines('export async function poll() { await fetch("/"); poll(); }'),
  'elements that are named for another class': lines(
    'export class Track { trim() {} }',
    'export class Clip { trim() { for (const track of this.tracks) track.trim(); } }',
  ),
  'an optional field of another kind': lines(
    'export class Texture { release() {} }',
    'export class Shadow { release() { if (this.map) this.map.release(); } }',
  ),
  'hundreds of users of one helper, each calling the next': lines(
    'const each = (items, visit) => { for (const item of items) visit(item); };',
    ...times(600, (i) => `export const f${i} = (rows) => each(rows, (row) => f${i + 1}(row));`),
    'export const f600 = () => {};',
  ),
  'hundreds of signals, each firing the next': lines(
    'class Signal { all = []; listen(f) { this.all.push(f); } fire() { for (const f of this.all) f(); } }',
    ...times(601, (i) => `const s${i} = new Signal();`),
    ...times(600, (i) => `s${i}.listen(() => s${i + 1}.fire());`),
    's0.fire();',
  ),
  'hundreds of signals from a factory, each firing the next': lines(
    'class Signal { all = []; listen(f) { this.all.push(f); } fire() { this.all.forEach((f) => f()); } }',
    'const signal = () => new Signal();',
    ...times(1501, (i) => `const s${i} = signal();`),
    ...times(1500, (i) => `s${i}.listen(() => s${i + 1}.fire());`),
    's0.fire();',
  ),
};

export const MARKED = {
  'a method under a decorator that cannot be read': lines(
    'export class Tree {',
    '  @logged size(n) { return n && this.size(n - 1); } //! recursion',
    '}',
  ),
  'a patch that calls what it replaced by its name': lines('globalThis.fetch = (url) => fetch(url); //! recursion'),
  'a class as Babel compiles it': lines(
    'var Tree = (function () {',
    '  function Tree() {}',
    '  return _createClass(Tree, [',
    '    { key: "size", value: function size(n) { return n && this.weigh(n); } }, //! recursion',
    '    { key: "weigh", value: function weigh(n) { return this.size(n - 1); } }, //! recursion',
    '  ]);',
    '})();',
  ),
  'a field as Babel compiles it': lines(
    'class Timer {',
    '  constructor() { _defineProperty(this, "tick", (n) => n && this.tick(n - 1)); } //! recursion',
    '}',
  ),
  'the last row of a long table of rules': lines(
    'const rules = [',
    ...times(60, (i) => `  { name: "r${i}", run: () => ${i} },`),
    '  { name: "nested", run: (text) => parse(text) }, //! recursion',
    '];',
    'function parse(text) { for (const rule of rules) rule.run(text); } //! recursion',
  ),
  'a named function handed to a helper, which is not blamed': lines(
    'const mapAll = (items, change) => { for (const item of items) change(item); }; //! innocent',
    'export const show = (value) => Array.isArray(value) && mapAll(value, show); //! recursion',
  ),
  'functions run from a list of the module’s own': lines(
    'const jobs = new Set();',
    'function flush() { jobs.forEach((run) => run()); } //! recursion',
    'jobs.add(() => flush()); //! recursion',
  ),
  'a receiver that is known only for the outermost call': lines(
    'function walk(node) { if (node) node.visit(); } //! possible-recursion',
    'class Branch { visit() { walk(this.child); } } //! possible-recursion',
    'walk(new Branch());',
  ),
  'a callback of a receiver that is known only for the outermost call': lines(
    'class List { iterate(visit) { for (const item of this.items) visit(item); } } //! innocent',
    'function flatten(list) { list.iterate((item) => item.deep && flatten(item.inner)); } //! possible-recursion',
    'flatten(new List());',
  ),
  'a child that is looked up and tested': lines(
    'export class Folder {',
    '  findIn([key, ...rest]) { const child = this.lookUp(key); return child ? child.findIn(rest) : this; } //! possible-recursion',
    '}',
  ),
  'a getter of an unknown parent': lines(
    'export class Scope {',
    '  get depth() { return this.parent ? this.parent.depth + 1 : 0; } //! possible-recursion',
    '}',
  ),
  'a function handed to an external module': lines(
    'import { visit } from "not-installed";',
    'export function walk(node) { visit(node.kids, walk); } //! possible-recursion',
  ),
  'an accessor defined under a name that is handed in': lines(
    'const lazy = (object, key, get) => Object.defineProperty(object, key, { get }); //! innocent',
    'const box = {};',
    'lazy(box, "size", () => box.size + 1); //! recursion',
  ),
  'a Vue component that is an object of options': lines(
    'import { defineComponent, h } from "vue";',
    'export const Tree = defineComponent({ setup: (props) => () => props.deep && h(Tree) }); //! recursion',
  ),
  'a computed value that reads itself': lines(
    'import { computed } from "vue";',
    'const total = computed(() => net()); //! recursion',
    'function net() { return total.value; } //! recursion',
  ),
  'one cycle among hundreds of users of a helper': lines(
    'const each = (items, visit) => { for (const item of items) visit(item); }; //! innocent',
    ...times(600, (i) => `export const f${i} = (rows) => each(rows, (row) => row.x${i});`),
    'export const walk = (rows) => each(rows, (row) => walk(row)); //! recursion',
  ),
  'one looping signal among hundreds': lines(
    'class Signal { all = []; listen(f) { this.all.push(f); } fire() { for (const f of this.all) f(); } } //! innocent',
    ...times(600, (i) => `const s${i} = new Signal(); s${i}.listen(() => {}); s${i}.fire();`),
    'const last = new Signal();',
    'last.listen(() => last.fire()); //! recursion',
  ),
  'methods of platform objects that share a name with one of the program': lines(
    'const [money, decoder] = [new Intl.NumberFormat("en"), new TextDecoder()];',
    'const cents = (x) => (x > 1 ? money.format(x) : "");',
    'const text = (bytes) => (bytes.length > 1 ? decoder.decode(bytes) : "");',
    'export class Price { format(x) { return x && cents(x); } decode(bytes) { return bytes && text(bytes); } }',
  ),
  'a field read by a method that its initialiser calls': lines(
    'export class Box {',
    '  area = this.measure();',
    '  measure() { return this.width * 2; } //! recursive-binding',
    '  width = 2;',
    '}',
  ),
};
