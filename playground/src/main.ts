import listing from './disk.json';
import type { Entry } from './entry';
import { renderEntry } from './render-entry';
import './style.css';
import { reachableFiles } from './ways-out/fixpoint';
import { sizeOf } from './ways-out/fold';
import { load } from './ways-out/guard';
import { pathOf } from './ways-out/loop';

const disk = load(listing);
const reachable = reachableFiles(disk);

function showDetails(entry: Entry): void {
  const details = {
    Path: pathOf(entry),
    Size: `${sizeOf(entry)} kB`,
    Reaches: [...reachable.get(entry)!.get()].sort().join(', '),
  };
  const list = document.querySelector('#details')!;
  list.replaceChildren();
  for (const [term, value] of Object.entries(details)) {
    list.appendChild(document.createElement('dt')).textContent = term;
    list.appendChild(document.createElement('dd')).textContent = value;
  }
}

document.querySelector('#tree')!.append(renderEntry(disk, showDetails));
showDetails(disk);
