// One-line programs, each with a construct of the language or an API. Those that recurse do so on that line.
export const RECURSIVE = {
  'a mixin':
    'const Mix = (B) => class extends B { a(n) { return n && this.b(n); } }; class C extends Mix(Object) { b(n) { return this.a(n - 1); } }',
  'Object.create':
    'const base = { a(n) { return n && this.b(n); } }; const o = Object.create(base); o.b = function (n) { return this.a(n - 1); }; o.a(1);',
  'util.inherits':
    'import { inherits } from "node:util"; function A() {} A.prototype.a = function (n) { return n && this.b(n); }; function B() {} inherits(B, A); B.prototype.b = function (n) { return this.a(n - 1); };',
  'a replaced prototype':
    'function A() {} A.prototype = { a(n) { return n && this.b(n); }, b(n) { return this.a(n - 1); } };',
  'a method bound in the constructor':
    'export class A { constructor() { this.go = this.go.bind(this); } go(n) { return n && [n - 1].map(this.go); } }',
  'a symbol as a key': 'const GO = Symbol(); export class A { [GO](n) { return n && this[GO](n - 1); } }',
  'a Map built from pairs':
    'const ops = new Map([["neg", (e) => -run(e.x)]]); export const run = (e) => ops.get(e.op)(e);',
  'Object.entries':
    'const steps = { a: (n) => run(n - 1) }; export function run(n) { for (const [, step] of Object.entries(steps)) n && step(n); }',
  'a namespace with an unknown key':
    'import * as self from "./main.js"; export function run(e) { return e && self[e.kind](e.next); }',
  'Reflect.apply': 'export function f(n) { return n && Reflect.apply(f, null, [n - 1]); }',
  'arguments and apply':
    'const wrap = (g) => function () { return g.apply(this, arguments); }; const f = wrap((n) => n && f(n - 1));',
  'a rest parameter':
    'const pipe = (...fs) => (x) => fs.reduce((v, f) => f(v), x); const go = pipe((n) => n - 1, (n) => n && go(n));',
  'a function in a promise':
    'const ready = Promise.resolve((n) => go(n)); export async function go(n) { const f = await ready; return n && f(n - 1); }',
  'a function from a generator':
    'function* all() { yield go; } export function go(n) { for (const f of all()) n && f(n - 1); }',
  'an iterator written by hand':
    'const o = { [Symbol.iterator]() { return { next() { return { done: [...o].length }; } }; } };',
  'Symbol.toPrimitive': 'const o = { [Symbol.toPrimitive]() { return this + 1; } };',
  valueOf: 'export class N { valueOf() { return this * 2; } }',
  'a getter run by a spread': 'const o = { get all() { return { ...this }; } };',
  'a comparator': 'export const order = (a, b) => a.kids.sort(order).length - b.length;',
  'a replacer of JSON.stringify':
    'export const show = (x) => JSON.stringify(x, (_, v) => (v.inner ? show(v.inner) : v));',
  'an EventTarget': 'const t = new EventTarget(); t.addEventListener("x", () => t.dispatchEvent(new Event("x")));',
  'a subclass of EventEmitter':
    'import E from "events"; export class A extends E { constructor() { super(); this.on("x", () => this.emit("x")); } }',
  'an implicit constructor': 'class A { constructor(n) { if (n) new B(n - 1); } } class B extends A {}',
  'new this.constructor': 'export class A { constructor(n) { if (n) this.next = new this.constructor(n - 1); } }',
  'a proxy’s set trap': 'const p = new Proxy({}, { set(t, k, v, r) { r[k] = v; return true; } }); p.a = 1;',
  'a class component':
    'import React from "react"; export class T extends React.Component { render() { return this.props.n && <T />; } }',
  forwardRef: 'import { forwardRef } from "react"; export const T = forwardRef((p, ref) => p.n && <T ref={ref} />);',
  lazy: 'import { lazy } from "react"; const L = lazy(() => import("./main.js")); export default function T(p) { return p.n && <L />; }',
  'a render prop':
    'const List = ({ items, row }) => items.map(row); export const T = (p) => <List items={p.kids} row={(k) => <T {...k} />} />;',
  useCallback:
    'import { useCallback } from "react"; export function C() { const go = useCallback((n) => n && go(n - 1), []); return go; }',
  'a reducer’s table':
    'const by = { all: (s, a) => a.list.reduce(reduce, s) }; export function reduce(s, a) { const f = by[a.type]; return f ? f(s, a) : s; }',
  'a static block': 'class A { static { const f = (n) => n && f(n - 1); } }',
  'a private static method': 'export class A { static #f(n) { return n && A.#f(n - 1); } }',
  'an await that is waited for': 'export async function f(n) { await 0; if (n) await f(n - 1); }',
};

export const NOT_RECURSIVE = {
  debounce:
    'const debounce = (f) => { let t; return (...a) => { clearTimeout(t); t = setTimeout(() => f(...a)); }; }; const save = debounce(() => save()); save();',
  'mixins applied in a loop':
    'const a = (B) => class extends B { m() { super.m(); } }, b = (B) => class extends B { m() { super.m(); } }; const C = [a, b].reduce((B, mix) => mix(B), class { m() {} }); new C().m();',
  'a class replaced by its subclass':
    'let A = class { m() {} }; A = class extends A { m() { super.m(); } }; new A().m();',
  'middleware composed in a loop':
    'const a = (next) => (x) => next(x), b = (next) => (x) => next(x); [a, b].reduce((next, m) => m(next), (x) => x)(1);',
  'components wrapped in a loop':
    'const A = (p) => p.children, B = (p) => p.children; export const All = (p) => [A, B].reduce((inner, P) => <P>{inner}</P>, p.children);',
  'a curried chain': 'const add = (a) => (b) => a + b; export const six = add(add(1)(2))(3);',
  'middleware in order': 'const a = (next) => (x) => next(x), b = (next) => (x) => next(x); a(b(a(String)))(1);',
  'one wrapper applied twice': 'const log = (f) => (x) => f(x); log(log(log((x) => x)))(1);',
  'a component in its own handler':
    'import { useState } from "react"; export function D() { const [, set] = useState(); return <a onClick={() => set(<b />)} />; }',
  'a layout nested in itself':
    'const Box = (p) => <div>{p.children}</div>; const A = () => <Box><Box /></Box>; export const B = () => <Box><A /></Box>;',
  'two users of one higher-order component':
    'const hoc = (C) => (p) => <C {...p} />; const A = hoc(() => <i />); export const B = hoc(() => <A />);',
  'a ref to the latest callback':
    'import { useRef } from "react"; const useLatest = (f) => { const r = useRef(f); r.current = f; return () => r.current(); }; export function C() { const a = useLatest(() => 1); const b = useLatest(() => a()); b(); }',
  'an animation frame': 'export class G { loop = () => { requestAnimationFrame(this.loop); }; }',
  'an onload handler': 'export function load() { const i = new Image(); i.onerror = () => load(); }',
  'a callback of Node’s': 'import fs from "node:fs"; export function read() { fs.readFile("a", () => read()); }',
  'an observer': 'export function watch(el) { new MutationObserver(() => watch(el)).observe(el); }',
  'a retry after a failure': 'export const get = () => fetch("/").catch(() => get());',
  'a builder': 'export class Q { where() { return this; } and() { return this.where().where(); } }',
  'a factory that is not called by its product':
    'export const list = (xs) => ({ map: (f) => list(xs.map(f)) }); list([]).map(String).map(String);',
  'a clone of another class':
    'class V { clone() { return new V(); } } export class R { o = new V(); clone() { this.o.clone(); return new R(); } }',
  'a toString of its fields': 'export class P { toString() { return `${this.x}, ${this.y}`; } }',
  'two stores':
    'const store = () => { const ls = new Set(); return { on: (l) => ls.add(l), set: () => ls.forEach((l) => l()) }; }; const a = store(), b = store(); a.on(() => b.set()); b.on(() => {}); a.set();',
  'a state machine that returns its next state':
    'const a = () => b, b = () => a; let s = a; for (let i = 0; i < 9; i++) s = s();',
  'a table asked for a known key': 'const t = { a: () => run("b"), b: () => 1 }; const run = (k) => t[k](); run("a");',
  'a trampoline':
    'const go = (n) => (n ? () => go(n - 1) : 0); let r = go(3); while (typeof r === "function") r = r();',
  'a queue of jobs':
    'const q = []; const add = (n) => q.push(() => n && add(n - 1)); add(3); while (q.length) q.shift()();',
  'a proxy that forwards':
    'const p = new Proxy({ a: 1 }, { get: (t, k, r) => Reflect.get(t, k, r), set: (t, k, v) => Reflect.set(t, k, v) }); p.a = p.a;',
  'a getter of the superclass':
    'class A { get x() { return 1; } set x(v) {} } class B extends A { get x() { return super.x; } set x(v) { super.x = v; } } new B().x++;',
  'a getter that replaces itself': 'const o = { get x() { delete this.x; return (this.x = 1); } }; o.x;',
  'a class that calls its namesake':
    'import { parse } from "node:path"; export class A { parse(x) { return parse(x); } }',
  'a method of the superclass, called on this':
    'function A() {} A.prototype.m = function () {}; function B() {} B.prototype = Object.create(A.prototype); B.prototype.m = function () { A.prototype.m.call(this); }; new B().m();',
  'a subclass made by assignment':
    'function A() {} A.prototype.a = function () {}; function B() {} Object.assign(B.prototype, A.prototype, { a() { A.prototype.a.call(this); } }); new B().a();',
  'a function returned for later': 'export function on() { return function off() { return on; }; }',
  'a lazily thrown binding':
    'let ready = false; const get = () => (ready ? config : undefined); const config = { old: get() }; ready = true;',
};
