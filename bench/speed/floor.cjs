// The floor: reads and parses the files listed on standard input, and does nothing else.
const { readFileSync } = require('node:fs');
const { parse } = require('@babel/parser');

const files = JSON.parse(readFileSync(0, 'utf8'));
for (const file of files) parse(readFileSync(file, 'utf8'), { sourceType: 'unambiguous', attachComment: false });
console.log(JSON.stringify({ modules: files.length }));
