import { nest } from './nest.js';
import { parseHTML, toJSON } from '../node_modules/linkedom/esm/index.js';

const markup = nest('<b id="leaf">text</b>', (inner) => `<div>${inner}</div>`);
const rules = nest('b { color: red }', (inner) => `@media screen { ${inner} }`);
const { document, Event } = parseHTML(`<html><head><style>${rules}</style></head><body>${markup}</body></html>`);
const { body, head } = document;
body.isEqualNode(body.cloneNode(true));
body.normalize();
toJSON(body);
void body.innerHTML;
document.getElementById('leaf').dispatchEvent(new Event('ping', { bubbles: true }));
head.firstChild.sheet.toString();
body.innerHTML = nest('<b></b>', (inner) => `<template>${inner}</template>`);
body.toString();
