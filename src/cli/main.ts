#!/usr/bin/env node
// The entry point of the `markers` command.
import { version } from '../../package.json';
import { didYouMean } from '../core/declarations/didYouMean';
import { messageOf } from '../core/unknownValues';
import { commandHelp, Exit, generalHelp, MultilineError, parseArguments, type CliCommand } from './command';
import { baseline } from './commands/baseline';
import { check } from './commands/check';
import { convert } from './commands/convert';
import { fix } from './commands/fix';
import { init } from './commands/init';
import { list } from './commands/list';
import { print, tell, watchPipes } from './terminal';

const COMMANDS: readonly CliCommand[] = [list, check, fix, baseline, init, convert];

async function main([name, ...rest]: readonly string[]): Promise<Exit> {
  if (name === undefined) throw new MultilineError(generalHelp(COMMANDS).trimEnd().split('\n'));
  if (name === '--version' || name === '-v') return show(`${version}\n`);
  if (name === '--help' || name === '-h' || name === 'help') {
    return rest[0] === undefined ? show(generalHelp(COMMANDS)) : main([rest[0], '--help']);
  }
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (!command) {
    const names = COMMANDS.map((known) => known.name);
    throw new Error(`Unknown command "${name}".${didYouMean(name, names)} See markers --help.`);
  }
  const given = parseArguments(command, rest);
  return given.flag('help') ? show(commandHelp(command)) : command.run(given);
}

function show(text: string): Exit {
  print(text);
  return Exit.ok;
}

watchPipes();
// Setting the code instead of exiting lets a slow pipe take all of the output.
main(process.argv.slice(2)).then(
  (code) => (process.exitCode ??= code),
  (error: unknown) => {
    for (const line of error instanceof MultilineError ? error.lines : [`markers: ${messageOf(error)}`]) tell(line);
    process.exitCode = Exit.broken;
  },
);
