import { transformSync } from 'esbuild';

export default function stripTypes(source) {
  return transformSync(source, { loader: 'ts' }).code;
}
