import type { Entry, OnPick } from './entry';
import { renderEntry } from './render-entry';

export function renderFolder(folder: Entry, onPick: OnPick): HTMLElement {
  const list = document.createElement('ul');
  for (const entry of folder.entries) {
    list.append(renderEntry(entry, onPick));
  }
  return list;
}
