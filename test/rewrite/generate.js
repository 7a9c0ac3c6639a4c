/** Random recursive functions. Each takes a counter first, so it ends, and tells `log` what it sees. */

const PARAMETERS = [
  { list: 'a, b', names: ['a', 'b'] },
  { list: 'a = n * 2, b = log(a)', names: ['a', 'b'] },
  { list: 'a = 1, b = []', names: ['a', 'b'] },
  { list: 'a, ...b', names: ['a', 'b'] },
  { list: '{ length: a = 7 } = "ab", b', names: ['a', 'b'] },
  { list: 'a, b = () => a', names: ['a', 'b'] },
  { list: 'next, value = 1', names: ['next', 'value'] },
];

const FORMS = [
  { callee: '$', define: (signature, body) => `function $${signature} ${body}` },
  { callee: '$', define: (signature, body) => `const $ = ${signature} => ${body};`, isArrow: true },
  { callee: '$_', define: (signature, body) => `const $ = function $_${signature} ${body};` },
  { callee: 'await $', define: (signature, body) => `async function $${signature} ${body}` },
  { callee: 'yield* $', define: (signature, body) => `function* $${signature} ${body}` },
  {
    callee: 'this.$_',
    define: (signature, body) => `class $C {\n$_${signature} ${body}\n}\nconst $ = (...all) => new $C().$_(...all);`,
  },
];

export function tailRecursive({ pick, below, some }, name) {
  const form = pick(FORMS);
  const { list, names } = pick(PARAMETERS);
  const [a, b] = names;
  const value = () =>
    pick([
      a,
      b,
      a,
      b,
      'n',
      `${a} + 1`,
      'undefined',
      `log(${b})`,
      `(log(n), ${a})`,
      `${a}++`,
      `[${b}]`,
      '`x\n y`',
      `keep(() => ${a})`,
    ]);
  const test = () => pick(['n % 2', 'n % 3 === 1', `log(n > 2)`, `!${a}`, 'n === 4 || null', 'log(0)']);
  const call = () =>
    `${form.callee}(${['n - 1', ...some(3, () => (below(9) ? value() : `...[${b}, ${a}]`))].join(', ')})`;
  const wrappers = [
    (inner) => inner,
    (inner) => `${test()} ? ${inner} : ${value()}`,
    (inner) => `${test()} ? ${call()} : ${inner}`,
    (inner) => `(${test()}) ${pick(['&&', '||', '??'])} (${inner})`,
    (inner) => `([n].map(log), ${inner})`,
    (inner) => `(/* kept */ ${inner})`,
  ];
  const tail = () => pick(wrappers)(pick(wrappers)(call()));
  const statements = [
    () => `log(${value()});`,
    () => `${b} = ${value()};`,
    () => `if (${test()}) return ${tail()};`,
    () => `if (${test()}) {\n  const ${a} = n;\n  return ${tail()};\n}`,
    () => `for (let i = 0; i < 2; i++) if (log(i) && (${test()})) return ${tail()};`,
    () => `switch (n) {\n  case 3:\n    return ${tail()};\n  case 2:\n    log('two');\n}`,
    (index) => `var v${index};\nlog(v${index});\nv${index} = n;`,
    (index) => `const c${index} = ${value()};\nkeep(() => c${index});`,
    () => `try {\n  if (n === 3) return ${below(4) ? value() : call()};\n} finally {\n  log('finally');\n}`,
    () => '// a comment',
  ];
  const end = pick([
    () => `return ${tail()};`,
    () =>
      `switch (n) {\n  case 1: return ${tail()};\n  case 2: ${pick(['break', 'log(2)'])};\n  default: return ${tail()};\n}`,
    () => `if (${test()}) return ${tail()};`,
    () => `if (${test()}) return ${tail()};\nelse return ${tail()};`,
  ]);
  const isVoid = below(5) === 0;
  const lines = isVoid
    ? ['if (n <= 0) return;', `log([${names}]);`, pick([`${tail()};`, `if (${test()}) ${tail()};\nelse log(n);`])]
    : [`if (n <= 0) return [${names}];`, ...some(3, (index) => pick(statements)(index)), end()];
  const body =
    form.isArrow && below(2)
      ? `n <= 0 ? [${names}] : ${tail()}`
      : `{\n${lines.join('\n').replace(/^(?! y`)/gm, '  ')}\n}`;
  return form.define(`(n, ${list})`, body).replaceAll('$', name);
}

export function repeating({ pick, below }, name) {
  const call = () => `${name}(n - ${pick([1, 1, 1, 2])})`;
  const value = () =>
    pick([
      call(),
      `${call()} + ${call()}`,
      `(n % 2 ? ${call()} : 1)`,
      `(n % 3 && ${call()})`,
      `Math.max(n, ${call()})`,
      'n',
    ]);
  const statements = [
    () => `if (best < ${value()}) best = ${value()};`,
    () => `if (n % 2 && ${call()} > 2) best += ${value()};\n  else best -= ${value()};`,
    () => `best += ${value()};`,
    () => `for (let i = 0; i < n % 3; i++) best += ${value()} % 5;`,
    () => `{\n    const seen = ${call()};\n    best += seen % 3;\n  }`,
    () => `if (${value()} === 3) return ${value()};`,
  ];
  if (below(4) === 0) return `const ${name} = (n) => (n <= 0 ? 1 : ${value()} > 3 ? ${value()} : ${value()} + 1);`;
  const lines = ['if (n <= 0) return 1;', 'let best = n;', pick(statements)(), pick(statements)(), 'return best;'];
  return `function ${name}(n) {\n  ${lines.join('\n  ')}\n}`;
}
