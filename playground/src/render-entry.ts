// This function and `renderFolder` call each other, and neither says so: the build fails, and the overlay shows why.
import type { Entry, OnPick } from './entry';
import { renderFolder } from './render-folder';

export function renderEntry(entry: Entry, onPick: OnPick): HTMLElement {
  const item = document.createElement('li');
  const button = item.appendChild(document.createElement('button'));
  button.textContent = entry.name;
  button.addEventListener('click', () => onPick(entry));
  if (entry.entries.length > 0) {
    item.append(renderFolder(entry, onPick));
  }
  return item;
}
