import { expect, test } from 'vitest';
import { findingsEverywhere } from './support.js';

const findingsOf = (files) => findingsEverywhere('react', files);
const TREE = `import { memo } from 'react';
interface Node { name: string; kids: Node[] }
const Tree = memo(({ node }: { node: Node }) => <ul>{node.kids.map((kid) => <Tree key={kid.name} node={kid} />)}</ul>);
export default Tree;
`;

test('a component that renders itself, and its annotation', async () => {
  expect(await findingsOf({ 'App.tsx': TREE })).toEqual(['recursion App.tsx:3']);
  expect(await findingsOf({ 'App.tsx': TREE.replace('const', '/** @recursion */\nconst') })).toEqual([]);
});

test('a component that renders its ancestor', async () => {
  const app = "import { Row } from './Row';\nexport default function App() { return <Row />; }";
  const row = `import { lazy } from 'react';
const Up = lazy(() => import('./App'));
export function Row({ open }) { return open && <Up />; }`;
  expect(await findingsOf({ 'App.jsx': app, 'Row.jsx': row })).toEqual(['recursion App.jsx:2']);
});

test('an idiomatic app is clean', async () => {
  const app = `import { createContext, useCallback, useContext, useEffect, useMemo, useState } from 'react';
const Theme = createContext('light');
const Card = ({ children, onClose }) => <section className={useContext(Theme)} onClick={onClose}>{children}</section>;
export default function App() {
  const [items, setItems] = useState([]);
  const open = useMemo(() => items.filter((item) => !item.done), [items]);
  const poll = useCallback(() => { fetch('/').then(() => setTimeout(poll, 1000)); }, []);
  useEffect(poll, [poll]);
  return <Theme value="dark"><Card onClose={() => setItems([])}>{open.map((item) => <Card key={item.id} />)}</Card></Theme>;
}`;
  expect(await findingsOf({ 'App.jsx': app })).toEqual([]);
});
