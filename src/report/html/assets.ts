export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --code: #f5f6f8; --ink: #1c2128; --muted: #59636e; --rule: #d5dae0;
  --error: #c4232f; --warn: #8a5d00; --allowed: #1a7537;
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1318; --card: #181d24; --code: #0f1318; --ink: #e4e9ef; --muted: #9aa4af; --rule: #343c46;
    --error: #ff8179; --warn: #e0ae3c; --allowed: #5cc573;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { max-width: 1280px; margin: 0 auto; padding: 24px 16px; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
h1 { margin: 0; font-size: 24px; }
h2 { display: inline; font-size: 15px; font-weight: 600; }
p { margin: 6px 0; }
h2, p, li, td, figcaption, .place { overflow-wrap: anywhere; }
code, pre, .place, figcaption { font: 13px/1.5 var(--mono); }
h2 code { font-size: 14px; font-weight: 600; }
.muted, .place, figcaption, output, th { color: var(--muted); }
nav { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: 8px; align-items: center; padding: 12px 0; background: var(--page); }
input, select, button { padding: 6px 10px; border: 1px solid var(--rule); border-radius: 6px; background: var(--card); color: inherit; font: inherit; }
input { flex: 1 1 240px; }
summary, button { cursor: pointer; }
.error { --accent: var(--error); } .warn { --accent: var(--warn); } .allowed { --accent: var(--allowed); }
.entry { content-visibility: auto; contain-intrinsic-size: auto 320px; margin-bottom: 10px; border: 1px solid var(--rule); border-left: 4px solid var(--accent); border-radius: 6px; background: var(--card); }
.entry > summary { padding: 10px 14px; }
.entry > summary .place { display: block; margin-left: 16px; }
.badge { margin-right: 6px; color: var(--accent); font-weight: 600; }
.body { display: flex; flex-wrap: wrap; gap: 12px 20px; align-items: flex-start; padding: 12px 14px; border-top: 1px solid var(--rule); }
.graph { flex: 0 1 auto; min-width: min(320px, 100%); max-width: 100%; overflow-x: auto; text-align: center; }
.detail { flex: 1 1 560px; min-width: 0; }
figure { margin: 0 0 10px; }
pre { margin: 2px 0 0; padding: 6px 10px; overflow-x: auto; border-radius: 6px; background: var(--code); }
pre > span { display: block; }
.number { display: inline-block; min-width: 6ch; color: var(--muted); user-select: none; }
.label { padding-left: 6ch; color: var(--accent); white-space: pre-wrap; }
mark { border-bottom: 2px solid var(--accent); background: color-mix(in srgb, var(--accent) 16%, transparent); color: inherit; }
.add { color: var(--allowed); } .remove { color: var(--error); }
table { width: 100%; margin: 8px 0; border-collapse: collapse; font-size: 14px; }
th, td { padding: 3px 12px 3px 0; border-top: 1px solid var(--rule); text-align: left; vertical-align: baseline; }
th { border: 0; font-weight: 400; }
td:last-child { min-width: 9em; color: var(--accent); }
svg text { fill: var(--ink); font: 12px var(--mono); text-anchor: middle; dominant-baseline: central; }
svg rect { fill: color-mix(in srgb, var(--accent) 10%, var(--card)); stroke: var(--accent); }
svg .helper rect { fill: none; stroke: var(--muted); stroke-dasharray: 4 3; }
svg .call { fill: none; stroke: var(--muted); stroke-width: 1.4; }
svg .guessed { stroke-dasharray: 6 4; } svg .deferred { stroke-dasharray: 2 3; }
svg polygon, svg .aside { fill: var(--muted); }
@media print { nav { display: none; } }
`;

export const SCRIPT = `
const [search, status, toggle, shown] = ['search', 'status', 'toggle', 'shown'].map((id) => document.getElementById(id));
const entries = [...document.querySelectorAll('.entry')];
const texts = entries.map((entry) =>
  [...entry.querySelectorAll(':scope > summary, td, figcaption, .explanation')].map((part) => part.textContent).join(' ').toLowerCase(),
);

function filter() {
  const words = search.value.toLowerCase().split(/\\s+/);
  entries.forEach((entry, index) => {
    const hasStatus = status.value === '' || entry.classList.contains(status.value);
    entry.hidden = !hasStatus || !words.every((word) => texts[index].includes(word));
  });
  shown.value = entries.filter((entry) => !entry.hidden).length + ' of ' + entries.length + ' shown';
}

search.addEventListener('input', filter);
status.addEventListener('change', filter);
toggle.addEventListener('click', () => {
  const open = toggle.textContent === 'Expand all';
  for (const entry of entries) entry.open = open;
  toggle.textContent = open ? 'Collapse all' : 'Expand all';
});
filter();
`;
