import * as vscode from 'vscode';
import { decoderFor } from '../../../core/model/text/charset';
import { textOfCaveat } from '../../../core/sources/tools/caveats';
import { shownCommand } from '../../../core/sources/tools/projectCheck';
import type { Run } from '../../../core/sources/tools/run';
import type { CheckRequest } from '../../../node/tools/askCheck';
import { encodingOfCheck } from '../../../node/tools/runCheck';
import { Lifetime } from '../../host/lifetime';
import type { Check } from './checkSetup';

const MAX_LOGGED_BYTES = 10 * 2 ** 20;

/** The output channel that has the commands of checks and what they print. */
export class CheckLog extends Lifetime {
  private channel: vscode.OutputChannel | undefined;

  show(): void {
    this.output.show();
  }

  addCommand({ declaration }: Check, command: string | readonly string[]): void {
    this.output.appendLine(`> ${declaration.id}: ${shownCommand(command)}`);
  }

  /** Logs a run's output as it comes, and then its caveats. */
  async follow<T extends Run>(
    check: Check,
    signal: AbortSignal,
    ask: (onOutput: CheckRequest['onOutput']) => Promise<T>,
  ): Promise<T> {
    const decoder = decoderFor(encodingOfCheck(check.declaration));
    let room = MAX_LOGGED_BYTES;
    const run = await ask((bytes) => {
      if (room < 0) return;
      this.output.append(decoder.write(Buffer.from(bytes)));
      if ((room -= bytes.length) < 0) this.output.appendLine('\nThe rest of its output is read, but not logged.');
    });
    this.output.append(decoder.end() ?? '');
    if (!signal.aborted) for (const caveat of run.caveats) this.output.appendLine(textOfCaveat(caveat));
    return run;
  }

  private get output(): vscode.OutputChannel {
    return (this.channel ??= this.own(vscode.window.createOutputChannel('Markers: Checks')));
  }
}
