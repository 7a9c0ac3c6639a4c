import noRecursion from 'unplugin-no-recursion/vite';
import { defineConfig } from 'vite';

export default defineConfig({ plugins: [noRecursion()] });
