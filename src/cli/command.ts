import { parseArgs } from 'node:util';
import { didYouMean } from '../core/declarations/didYouMean';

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

export interface CliCommand {
  readonly name: string;
  readonly summary: string;
  /** Placeholders for the help, such as `[folder]`. */
  readonly operands: readonly string[];
  readonly options: Readonly<Record<string, Option>>;
  run(given: Arguments): Promise<Exit>;
}

/** Ends the command with `Exit.broken`, as any error does, but with lines that are printed as they are. */
export class MultilineError extends Error {
  constructor(readonly lines: readonly string[]) {
    super(lines.join('\n'));
  }
}

function optionsOf(command: CliCommand): Map<string, Option> {
  return new Map([...Object.entries(command.options), ['help', { help: 'Show this help' }]]);
}

export function parseArguments(command: CliCommand, args: readonly string[]): Arguments {
  const known = optionsOf(command);
  const types = [...known].map(([name, { value }]) => [name, { type: value ? 'string' : 'boolean' }] as const);
  const options = { ...Object.fromEntries(types), help: { type: 'boolean', short: 'h' } } as const;
  // Not strict, so that the errors can be in our words.
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true });
  const given = tokens.filter((token) => token.kind === 'option');
  const misuse = (message: string): Error => new Error(`${message} See markers ${command.name} --help.`);

  for (const { name, rawName, value, inlineValue } of given) {
    const option = known.get(name);
    if (!option) throw misuse(`Unknown option ${rawName}.${didYouMean(name, known.keys())}`);
    if (!option.value && value !== undefined) throw misuse(`${rawName} takes no value.`);
    const isMissing = value === undefined || (!inlineValue && value.startsWith('--'));
    if (option.value && isMissing) throw misuse(`${rawName} needs a value.`);
  }
  const extra = command.operands.at(-1)?.includes('...') ? undefined : positionals[command.operands.length];
  if (extra !== undefined) throw misuse(`Unexpected argument "${extra}".`);

  const values = (name: string): string[] => given.flatMap((token) => (token.name === name ? (token.value ?? '') : []));
  return {
    operands: positionals,
    flag: (name) => values(name).length > 0,
    value: (name) => values(name).at(-1),
    values,
  };
}

export function generalHelp(commands: readonly CliCommand[]): string {
  return `Usage: markers COMMAND [folder] [options]

Finds the markers that Marker Workbench shows in VS Code, from the same markers.json.

${table(commands.map(({ name, summary }) => [name, summary]))}

${table([
  ['--help', 'Show this help; after a command, its options'],
  ['--version', 'Show the version'],
])}

Exit codes: 0 success, 1 problems found or left unfixed, 2 a usage or configuration error, or a check that failed.
`;
}

export function commandHelp(command: CliCommand): string {
  const options = [...optionsOf(command)].map(([name, { value = '', help }]) => [`--${name} ${value}`, help] as const);
  return `Usage: markers ${[command.name, ...command.operands].join(' ')} [options]

${command.summary}.

${table(options)}
`;
}

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${meaning}`).join('\n');
}
