// Runs inside a workload. At each function entry it reads the engine's stack, which needs no exit hook and is
// right across `yield`, `await` and exceptions.
import { writeFileSync } from 'node:fs';

const idOfStart = new Map();
/** For each function, the most frames of it that stood on the stack at once. */
const heights = [];
/** Each set of functions that lay between two frames of one function. */
const loops = new Set();

function framesAbove(callee) {
  const { stackTraceLimit, prepareStackTrace } = Error;
  Object.assign(Error, { stackTraceLimit: Infinity, prepareStackTrace: (_, frames) => frames });
  const trace = {};
  Error.captureStackTrace(trace, callee);
  const frames = trace.stack;
  Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  return frames.filter((frame) => frame.getFileName() === import.meta.url && !frame.isAsync());
}

globalThis.probeEntry = function probeEntry(id) {
  const starts = framesAbove(probeEntry).map(
    (frame) => `${frame.getEnclosingLineNumber()}:${frame.getEnclosingColumnNumber()}`,
  );
  idOfStart.set(starts[0], id);
  const callers = starts.slice(1).flatMap((start) => idOfStart.get(start) ?? []);
  heights[id] = Math.max(heights[id] ?? 0, 1 + callers.filter((caller) => caller === id).length);
  const loop = new Set(callers.slice(0, callers.indexOf(id) + 1));
  if (loop.size > 0) loops.add(JSON.stringify([...loop].sort((a, b) => a - b)));
};

process.on('exit', () => {
  writeFileSync(process.argv[3], JSON.stringify({ heights, loops: [...loops].map((loop) => JSON.parse(loop)) }));
});
