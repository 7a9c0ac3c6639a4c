/** A workload runs twice, and its first argument says how deep its input is. */
const levels = Array.from({ length: Number(process.argv[2] ?? 2) }, (_, level) => level);

/** `core` inside one `layer` for each level. */
export const nest = (core, layer) => levels.reduce((inner, level) => layer(inner, level), core);
