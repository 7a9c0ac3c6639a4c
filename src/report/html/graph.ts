import { Graph, layout } from '@dagrejs/dagre';
import type { AllowedCycle, Finding, Step } from '../../model/report.js';
import { clipStart } from '../clip.js';
import { entersCallback, runsOf } from '../marks.js';
import { widthOf } from '../terminal.js';
import { count } from '../words.js';
import { markup, type Markup } from './markup.js';

// dagre's own types do not resolve under Node's module rules.
interface Point {
  x: number;
  y: number;
}

/** Placed by its centre. */
interface Area extends Point {
  width: number;
  height: number;
}

/** The course of an arrow, and the centre of its label. */
interface Route extends Point {
  points: Point[];
}

interface Box {
  name: string;
  /** A class of the style sheet. */
  style: string;
  /** The call that leaves it. */
  step?: Step;
}

const MAX_BOXES = 12;
const MAX_NAME = 34;
const COLUMN_WIDTH = 7.3;
const BOX_HEIGHT = 28;
const ASIDE_HEIGHT = 14;
const MARGIN = 6;
const LOOP_REACH = 36;

/** Draws the path of a cycle: a box for each function, and an arrow for each call. */
export function drawCycle(cycle: Finding | AllowedCycle): Markup {
  const boxes = boxesOf(cycle);
  const graph = new Graph();
  graph.setGraph({ ranksep: 26, edgesep: 24, nodesep: 30 });
  for (const [index, box] of boxes.entries()) {
    graph.setNode(String(index), { width: textWidth(shorten(box.name)) + 24, height: BOX_HEIGHT });
  }
  const after = (index: number): string => String((index + 1) % boxes.length);
  for (const [index, { step }] of boxes.length > 1 ? boxes.entries() : []) {
    const aside = asideOf(step);
    // The weight keeps the boxes in one column, and bends only the call that closes the cycle.
    const weight = index === boxes.length - 1 ? 1 : 20;
    graph.setEdge(String(index), after(index), { width: textWidth(aside), height: aside ? ASIDE_HEIGHT : 0, weight });
  }
  layout(graph);

  const areas: Area[] = [];
  const shapes = boxes.map((box, index) => {
    const node: Area = graph.node(String(index));
    const aside = asideOf(box.step);
    const call: Route = graph.edge(String(index), after(index)) ?? loopAt(node, aside);
    areas.push(node, ...call.points.map((point) => ({ ...point, width: 0, height: 0 })));
    if (aside) areas.push({ x: call.x, y: call.y, width: textWidth(aside), height: ASIDE_HEIGHT });
    return markup`${drawCall(call, box.step)}${drawBox(node, box)}`;
  });
  // The size that dagre gives leaves out the bends of arrows.
  const [left, width] = extentOf(areas, 'x', 'width');
  const [top, height] = extentOf(areas, 'y', 'height');
  const description = [...boxes, boxes[0]!].map((box) => shorten(box.name)).join(' → ');
  return markup`<svg role="img" aria-label="${description}" viewBox="${left} ${top} ${width} ${height}" width="${width}" height="${height}">${shapes}</svg>`;
}

function extentOf(areas: Area[], axis: 'x' | 'y', size: 'width' | 'height'): [start: number, length: number] {
  const start = Math.min(...areas.map((area) => area[axis] - area[size] / 2)) - MARGIN;
  const end = Math.max(...areas.map((area) => area[axis] + area[size] / 2)) + MARGIN;
  return [round(start), round(end - start)];
}

function boxesOf(cycle: Finding | AllowedCycle): Box[] {
  const { path, functions } = cycle;
  const runs = runsOf(path);
  const callbacks = new Set(runs.filter((run, index) => entersCallback(runs[index - 1], run)).map((run) => run[0]));
  const toBox = (step: Step): Box => {
    const member = functions.findLast((one) => one.name === step.caller && one.file === step.file);
    const name = callbacks.has(step) ? `${step.caller} (callback)` : step.caller;
    return { name, style: step.passThrough ? 'helper' : member?.allowed ? 'allowed' : 'blamed', step };
  };
  if (path.length <= MAX_BOXES) return path.map(toBox);
  const gap = { name: `… ${count(path.length - MAX_BOXES + 1, 'more function')}`, style: 'helper' };
  return [...path.slice(0, MAX_BOXES - 3).map(toBox), gap, ...path.slice(-2).map(toBox)];
}

/** A function that calls itself needs no layout. */
function loopAt({ x, y, width }: Area, aside: string): Route {
  const side = x + width / 2;
  const points = [
    { x: side, y: y - 8 },
    { x: side + LOOP_REACH - 8, y: y - 16 },
    { x: side + LOOP_REACH - 8, y: y + 16 },
    { x: side, y: y + 8 },
  ];
  return { points, x: side + LOOP_REACH + textWidth(aside) / 2, y };
}

function drawBox({ x, y, width, height }: Area, { name, style }: Box): Markup {
  const rect = markup`<rect x="${round(x - width / 2)}" y="${round(y - height / 2)}" width="${round(width)}" height="${height}" rx="6"/>`;
  return markup`<g class="${style}"><title>${name}</title>${rect}<text x="${round(x)}" y="${round(y)}">${shorten(name)}</text></g>`;
}

function drawCall({ points, x, y }: Route, step: Step | undefined): Markup {
  const tip = points.at(-1)!;
  const from = points.at(-2)!;
  // Each bend is rounded off between the middles of its two legs.
  const bends = points.slice(1, -1).map((bend, index) => {
    const next = points[index + 2]!;
    return `Q${pair(bend)} ${pair({ x: (bend.x + next.x) / 2, y: (bend.y + next.y) / 2 })}`;
  });
  const degrees = (Math.atan2(tip.y - from.y, tip.x - from.x) * 180) / Math.PI;
  const style = step?.guess === undefined ? (step?.deferred ? 'call deferred' : 'call') : 'call guessed';
  const line = markup`<path class="${style}" d="M${pair(points[0]!)}${bends}L${pair(tip)}"/>`;
  const head = markup`<polygon points="0,0 -8,-4 -8,4" transform="translate(${pair(tip)}) rotate(${round(degrees)})"/>`;
  const aside = asideOf(step);
  return markup`${line}${head}${aside && markup`<text class="aside" x="${round(x)}" y="${round(y)}">${aside}</text>`}`;
}

function asideOf(step: Step | undefined): string {
  return shorten(
    [step?.via, step?.deferred && 'later', step?.guess !== undefined && 'guess'].filter(Boolean).join(', '),
  );
}

function shorten(name: string): string {
  return clipStart(name, MAX_NAME);
}

function textWidth(text: string): number {
  return widthOf(text) * COLUMN_WIDTH;
}

function pair({ x, y }: Point): string {
  return `${round(x)},${round(y)}`;
}

function round(value: number): number {
  return Math.round(value * 10) / 10;
}
