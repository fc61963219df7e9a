export const Exit = {
  ok: 0,
  /** The command ran, and found problems or could not fix them. */
  failed: 1,
  /** A usage or configuration error, or a tool that failed: the result is not the whole truth. */
  broken: 2,
} as const;
export type Exit = (typeof Exit)[keyof typeof Exit];

export interface Option {
  /** The placeholder of its value in the help. Without one, the option is a flag. */
  readonly value?: string;
  readonly help: string;
}

export interface Arguments {
  readonly operands: readonly string[];
  flag(name: string): boolean;
  /** The last value that was given. */
  value(name: string): string | undefined;
  values(name: string): readonly string[];
}

export interface Command {
  readonly name: string;
  readonly summary: string;
  /** Placeholders for the help, such as `[folder]`. */
  readonly operands: readonly string[];
  readonly options: Readonly<Record<string, Option>>;
  run(given: Arguments): Promise<Exit>;
}

/** Ends the command with `Exit.broken`, as any error does, but with lines that are printed as they are. */
export class Failure extends Error {
  constructor(readonly lines: readonly string[]) {
    super(lines.join('\n'));
  }
}
