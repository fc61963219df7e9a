import { parseArgs } from 'node:util';
import { didYouMean } from '../core/declarations/spelling';
import type { Arguments, Command, Option } from './command';

export function optionsOf(command: Command): Map<string, Option> {
  return new Map([...Object.entries(command.options), ['help', { help: 'Show this help' }]]);
}

export function parseArguments(command: Command, args: readonly string[]): Arguments {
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
