import { create } from 'zustand';
import { persist } from 'zustand/middleware';

interface Filter {
  text: string;
  search(text: string): void;
}

export const useFilter = create<Filter>()(
  persist((set) => ({ text: '', search: (text) => set({ text }) }), { name: 'filter' }),
);
