import { commandsOf, LINTERS, toolWithSource } from '../catalog';
import { isKnownProgram } from './knownTools';
import { programsOf } from './programs';

/** How npm, pnpm and Yarn show the script that they run. */
const SHOWN_SCRIPT = /^[>$] (.{1,1000} && .{1,1000})$/;
const SCRIPT_STEP = /^(?:npm|pnpm) run (\S+)/;

/**
 * In `a && b`, findings from `a` keep `b` from running. Returns the last step of such a chain, if an earlier step has
 * run and nothing shows that the last one has.
 * @param sources the sources of the run's findings
 */
export function stepNotReached(
  command: string | readonly string[],
  lines: readonly string[],
  sources: ReadonlySet<string>,
): string | undefined {
  const reporters = new Set(
    [...sources].flatMap((source) => {
      const tool = toolWithSource(source);
      return [source, ...(tool && LINTERS.includes(tool) ? commandsOf(tool).flatMap((name) => programsOf(name)) : [])];
    }),
  );
  const hasRun = (step: string): boolean => {
    const script = SCRIPT_STEP.exec(step)?.[1];
    if (script === undefined) return programsOf(step).some((program) => reporters.has(program));
    return lines.some((line) => line.startsWith('> ') && !line.includes('&&') && line.split(' ').includes(script));
  };
  // The findings of an unknown program may have any source, so they may well be the last step's.
  const wouldShow = (step: string): boolean => SCRIPT_STEP.test(step) || programsOf(step).some(isKnownProgram);

  const chains = [[command].flat().at(-1) ?? '', ...lines.flatMap((line) => SHOWN_SCRIPT.exec(line)?.[1] ?? [])];
  return chains
    .map((chain) => chain.split('&&').map((step) => step.trim()))
    .find((steps) => {
      const last = steps.at(-1) ?? '';
      return steps.slice(0, -1).some(hasRun) && wouldShow(last) && !hasRun(last);
    })
    ?.at(-1);
}
