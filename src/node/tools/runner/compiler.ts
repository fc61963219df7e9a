/** What checking a project needs of TypeScript, whose versions 6 and 7 have nothing in common. */
export interface Compiler {
  /** Throws if the file cannot be read. */
  read(config: string): { readonly files: readonly string[]; readonly references: readonly string[] };
  /** A project's problems, each in tsc's words, with the sources of its references in place of their output. */
  check(config: string, isOwn: (file: string) => boolean): string[];
  close(): void;
}
