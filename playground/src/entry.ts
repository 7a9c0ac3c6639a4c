/** A file, a folder, or a link to the entry of that name. */
export interface Entry {
  name: string;
  /** In kilobytes. */
  size: number;
  link: string | undefined;
  parent: Entry | undefined;
  entries: Entry[];
}

export type OnPick = (entry: Entry) => void;
