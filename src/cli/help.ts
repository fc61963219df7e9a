import { optionsOf } from './arguments';
import type { Command } from './command';

export function generalHelp(commands: readonly Command[]): string {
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

export function commandHelp(command: Command): string {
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
