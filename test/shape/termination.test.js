import { check } from 'unplugin-no-recursion/api';
import { describe, expect, test } from 'vitest';
import { createProject } from '../support/project.js';

async function cyclesIn(code) {
  const root = createProject({ 'main.tsx': code });
  const rules = { 'deferred-recursion': 'warn' };
  const { findings } = await check({ root, files: 'main.tsx', cache: false, rules });
  return findings.filter((finding) => /^(possible-|deferred-)?recursion$/.test(finding.rule));
}

const VERDICTS = {
  never: [
    'function f() { f(); }',
    'function f(n) { if (n) return f(n - 1); else return f(0); }',
    'function f(n) { switch (n) { case 1: f(2); break; default: f(1); } }',
    'function f(n) { while (true) { return f(n); } }',
    'function f(n) { try { return f(n); } finally { console.log(n); } }',
    'const ping = () => pong(); const pong = () => ping();',
    'const list = { push(x) { list.push(x); } };',
    'class A { b = new B(this); ping() { this.b.pong(); } } class B { constructor(a) { this.a = a; } pong() { this.a.ping(); } } new A().ping();',
    'async function f() { await f(); }',
    'function* f() { yield* f(); }',
    'class A { set x(value) { this.x = value; } }',
    'class A { constructor() { this.inner = new A(); } }',
    'class A { inner = new A(); }',
    'class A { toString() { return `${this}`; } }',
    'const A = () => <div><A /></div>;',
    'const run = (job) => job(); function f() { run(() => f()); }',
  ],
  structural: [
    'class Log { constructor(out) { this.out = out; } write(s) { this.out.write(String(s)); } } new Log(new Log(process.stdout)).write(1);',
    'function f(n) { return n ? f(n.left) + f(n.right) : 0; }',
    'function f(n) { if (!n) return; const { left } = n; f(left); }',
    'function f(n) { n.kids.forEach((kid) => f(kid)); }',
    'function f(n) { n.kids?.forEach(f); }',
    'function f(n) { for (const kid of n.kids ?? []) f(kid); }',
    'function f(n) { for (let i = 0; i < n.kids.length; i++) f(n.kids[i]); }',
    'function f(n) { for (let kid = n.firstChild; kid; kid = kid.nextSibling) f(kid); }',
    'function f(n) { return n.kids.filter((kid) => kid.on).reduce((sum, kid) => sum + f(kid), 1); }',
    'function f(n, out) { out.push(n); for (const kid of n.kids) f(kid, out); }',
    'function f(n) { if (n) f(n.on ? n.left : n.right); }',
    'function f(n) { if (n?.next) f(n?.next); }',
    'function f(x) { return Array.isArray(x) ? x.map(f) : x; }',
    'function f(x) { if (typeof x !== "object") return; for (const key in x) f(x[key]); }',
    'function f(x) { if (typeof x === "object") for (const [, value] of Object.entries(x)) f(value); }',
    'function f(x) { if (typeof x !== "object") return x; const copy = {}; for (const k in x) copy[k] = f(x[k]); return copy; }',
    'function f(n, v) { if (!n) return { v }; if (v < n.v) n.left = f(n.left, v); else n.right = f(n.right, v); return n; }',
    'function f(list) { return list.length === 0 ? 0 : list[0] + f(list.slice(1)); }',
    'function f([head, ...tail]) { return head === undefined ? 0 : head + f(tail); }',
    'function f(s) { return s ? f(s.substring(1)) + s[0] : ""; }',
    'function f(a) { if (a.length <= 1) return 1; const m = a.length >> 1; return f(a.slice(0, m)) + f(a.slice(m)); }',
    'function f(n) { return n <= 1 ? 1 : n * f(n - 1); }',
    'function f(n) { return n > 0 ? f(Math.floor(n / 2)) : 0; }',
    'function f(n, most) { if (n >= most) return; f(n + 1, most); }',
    'function f(list, i = 0) { return i < list.length ? list[i] + f(list, i + 1) : 0; }',
    'function f(lo, hi) { return lo >= hi || f(lo + 1, hi - 1); }',
    'function f(lo, hi, go) { if (lo > hi) return; const mid = (lo + hi) >> 1; go(mid) ? f(lo, mid - 1, go) : f(mid + 1, hi, go); }',
    'function f(lo, hi) { if (lo >= hi) return; const mid = lo + Math.floor((hi - lo) / 2); f(lo, mid); f(mid + 1, hi); }',
    'const T = ({ kids }) => kids.map((kid) => <T key={kid.id} {...kid} />);',
    'const T = ({ node }) => node && <T node={node.next}>text</T>;',
    'const MOST = 5; function f(tries) { if (tries < MOST) f(tries + 1); }',
    'function f(m, n) { return m <= 0 ? n : n <= 0 ? f(m - 1, 1) : f(m - 1, f(m, n - 1)); }',
    'function f(a, b) { if (a) f(b, a.next); }',
    'const even = (n) => n <= 0 || odd(n - 1); const odd = (n) => n > 0 && even(n - 1);',
    'function f(n) { if (n > 0) setTimeout(() => f(n - 1)); }',
    'function* f(n) { yield n; for (const kid of n.kids) yield* f(kid); }',
    'const each = (list, run) => { for (const x of list) run(x); }; function f(n) { each(n.kids, (kid) => f(kid)); }',
    'class T { kids: T[] = []; size(): number { return this.kids.reduce((sum, kid) => sum + kid.size(), 1); } }',
    'class T { up?: T; get depth(): number { return this.up ? this.up.depth + 1 : 0; } }',
    'class T { constructor(spec) { this.parts = spec.kids.map((kid) => new T(kid)); } }',
    'const T = ({ node }) => <ul>{node.kids.map((kid) => <T key={kid.id} node={kid} />)}</ul>;',
    'const T = (props) => (props.depth > 0 ? <T depth={props.depth - 1} /> : null);',
  ],
  unknown: [
    // These have a way out.
    'function f(n) { if (n()) throw new Error("no"); f(n); }',
    'function f() { try { f(); } catch {} }',
    'function f(n) { n && f(n); }',
    'function f(n) { n?.run(f(n)); }',
    'function f(n) { out: { if (n) break out; f(n); } }',
    'function* f() { yield 1; yield* f(); }',
    'function f() { setTimeout(f); }',
    'function stop(n) { if (n) throw new Error("no"); } function f(n) { stop(n); f(n); }',
    'const fail = () => { throw new Error(); }; const stop = (n) => n && fail(); function f(n) { stop(n); f(n); }',
    // These overflow the stack on some finite input.
    'function f(n) { return n === 0 ? 1 : n * f(n - 1); }',
    'function f(n) { if (n > 0) f(n + 1); }',
    'function f(n) { if (n > 0) f(n--); }',
    'function f(n) { if (n >= 0) f(Math.floor(n / 2)); }',
    'function f(n) { if (n > 0) f(Math.ceil(n / 2)); }',
    'function f(n, m) { if (n > 0 || m) f(n - 1, m); }',
    'function f(n, m) { if (n < m) f(n + 1, m + 1); }',
    'function f(lo, hi) { if (lo < hi) f((lo + hi) >> 1, hi); }',
    'function f(lo, hi) { if (lo <= hi) f(lo, (lo + hi) >> 1); }',
    'const T = ({ next, stop }) => (stop ? null : <T {...next} />);',
    'import { run } from "elsewhere"; function f(n) { n.kids.forEach(f); run(f); }',
    'function f(n) { arguments[0] = { next: n }; if (n) f(n.next); }',
    'class T { next?: T; walk(other) { this.next?.walk(other); if (other.on) other.walk(other); } }',
    'function f(n) { if (n < Infinity) f(n + 1); }',
    'function f(n) { if (n > 0) { n += 2; f(n - 1); } }',
    'let most = 5; function f(n) { most++; if (n < most) f(n + 1); }',
    'let most = 5; const more = () => { most++; }; function f(n) { more(); if (n < most) f(n + 1); }',
    'function f(list, i) { if (i < list.length) { list.push(0); f(list, i + 1); } }',
    'const todo = [1]; function f(i) { if (i < todo.length) { todo.push(0); f(i + 1); } }',
    'function f(a, b) { if (a > 0) f(a - 1, b + 1); if (b > 0) f(a + 1, b - 1); }',
    'function f(n) { if (Math.PI) f(n?.next); }',
    'function f(n) { if (n) f(n.next ?? n); }',
    'function f(n) { if (n) f(n.next || {}); }',
    'function f(n = { next: undefined }) { if (n) f(n.next); }',
    'function f({ next = {} }) { if (next) f(next); }',
    'function f(x) { for (const part of x) f(part); }',
    'function f(x) { Object.values(x).forEach(f); }',
    'function f(x) { if (typeof x === "object") Object.entries(x).forEach(f); }',
    'function f(x) { if (x) f(x.constructor); }',
    'function f(list) { if (list) f(list.slice(1)); }',
    'function f(list) { if (list.length) f(list.slice(0)); }',
    'function f(list) { if (list.length) f(list.slice(-1)); }',
    'function f(list) { if (list.length) f(list.filter(Boolean)); }',
    'function f(a) { if (a.length >= 1) f(a.slice(a.length >> 1)); }',
    'function f(n) { if (n) { n.next = {}; f(n.next); } }',
    'function f(n) { n.kids.push({ kids: [] }); n.kids.forEach(f); }',
    'function f(n) { if (n) { Object.assign(n, { next: {} }); f(n.next); } }',
    'function f(n) { if (n) { const fresh = { next: null }; n.next = fresh; f(n.next); } }',
    'const grow = (n) => { n.next = {}; }; function f(n) { if (n) { grow(n); f(n.next); } }',
    'const grow = (list) => list.push({ kids: [] }); function f(n) { grow(n.kids); n.kids.forEach(f); }',
    'function f(n) { if (!n) return {}; n.next = f(n.next); return f(n.next); }',
    'class N { get next() { return new N(); } } function f(n) { if (n) f(n.next); } f(new N());',
    'function f(n) { if (n.parent) f(n.parent); n.kids.forEach(f); }',
    'function f(n) { n.kids.forEach(() => f(n)); }',
    'function f(n) { n.kids.forEach((kid, at, all) => f({ kids: all })); }',
    'function f(n) { n.kids.reduce((whole) => f(whole), n); }',
    'function f(n) { for (const kid of n.kids) { const kid = n; f(kid); } }',
    'function f(n) { const again = f.bind(null, n); n.kids.forEach(again); }',
    'function f(n, all) { if (n) f(...all, n.next); }',
    'const T = ({ node, ...rest }) => (node ? <T node={node.next} {...rest.again} /> : null);',
  ],
};

describe.each(Object.entries(VERDICTS))('%s', (verdict, programs) => {
  test.each(programs)('%s', async (code) => {
    expect((await cyclesIn(code)).map((cycle) => cycle.termination)).toEqual([verdict]);
  });
});

test.each([
  ['function f(out, tree) { tree.kids.forEach((kid) => f(out, kid)); }', 'a part of `tree`. Cyclic or very deep data'],
  ['function f(text, n) { if (n > 0) f(text, n - 1); }', 'moves `n` toward a bound'],
  ['function f() { f(); }', 'never ends'],
  ['function f(n) { return n === 0 ? 1 : n * f(n - 1); }', 'step past a test for equality'],
])('says why in words: %s', async (code, words) => {
  const [{ message, help = [], notes = [] }] = await cyclesIn(code);
  expect([message, ...help, ...notes.map((note) => note.text)].join(' ')).toContain(words);
});
