import { execFile, spawnSync } from 'node:child_process';
import { dirname } from 'node:path';
import { serialQueue } from '../../core/concurrency';
import { oneLine } from '../../core/model/text/wording';

const MAX_OUTPUT_BYTES = 2 ** 30;
const TIMEOUT_MILLISECONDS = 120_000;
/** Shorter than the time after which a scan's worker counts as stuck. */
const SYNC_TIMEOUT_MILLISECONDS = 10_000;
const LANES = 4;

/** A Git hook sets these variables, which would point every command at the hook's own repository. */
export const WITHOUT_HOOK_VARIABLES = without('DIR', 'WORK_TREE', 'COMMON_DIR', 'INDEX_FILE', 'PREFIX', 'CONFIG');
const ENVIRONMENT = {
  ...WITHOUT_HOOK_VARIABLES,
  ...without('GLOB_PATHSPECS', 'NOGLOB_PATHSPECS', 'ICASE_PATHSPECS'),
  GIT_OPTIONAL_LOCKS: '0',
  GIT_LITERAL_PATHSPECS: '1',
  // A partial clone would fetch what it lacks, with programs that its configuration names.
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: '',
  LC_ALL: 'C',
};

export class GitError extends Error {
  /** @param exitCode absent if Git did not run to its end */
  constructor(
    message: string,
    readonly exitCode?: number,
  ) {
    super(message);
  }
}

interface RunOptions {
  readonly input?: string;
  readonly env?: Readonly<Record<string, string>>;
}

/** Runs commands a few at a time, and with no shell. In a user's repository, they must only read. */
export class Git {
  private readonly lanes = Array.from({ length: LANES }, () => ({ load: 0, inTurn: serialQueue() }));

  constructor(
    private readonly program = 'git',
    private readonly signal?: AbortSignal,
  ) {}

  async bytes(folder: string, args: readonly string[], options: RunOptions = {}): Promise<Buffer> {
    const lane = this.lanes.reduce((a, b) => (b.load < a.load ? b : a));
    lane.load++;
    return lane.inTurn(() => this.run(folder, args, options)).finally(() => lane.load--);
  }

  async text(folder: string, args: readonly string[], options?: RunOptions): Promise<string> {
    return (await this.bytes(folder, args, options)).toString();
  }

  /** For commands that exit with 1 to say "there is none". */
  async lookUp(folder: string, args: readonly string[]): Promise<string | undefined> {
    try {
      return (await this.text(folder, args)).replace(/\n$/, '');
    } catch (error) {
      if (error instanceof GitError && error.exitCode === 1) return undefined;
      throw error;
    }
  }

  private run(folder: string, args: readonly string[], { input, env }: RunOptions): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      const options = { ...optionsWith(env), timeout: TIMEOUT_MILLISECONDS, signal: this.signal };
      const child = execFile(this.program, argumentsIn(folder, args), options, (error, output, errors) => {
        if (!error) resolve(output);
        else if (error.code === 'ENOENT')
          reject(new GitError('Git was not found. Install it, and put it on the PATH.'));
        else {
          const cause = error.killed ? 'It took too long.' : oneLine(errors.toString() || error.message, 500);
          reject(new GitError(`Git failed: ${cause}`, typeof error.code === 'number' ? error.code : undefined));
        }
      });
      // If Git ends before it has read this, its exit code tells why.
      child.stdin?.on('error', () => undefined).end(input);
    });
  }
}

/** For callers that cannot wait for a promise. Empty if Git is missing or fails. */
export function gitOutputSync(
  program: string,
  folder: string,
  args: readonly string[],
  env: RunOptions['env'],
): string {
  const options = { ...optionsWith(env), timeout: SYNC_TIMEOUT_MILLISECONDS };
  const { status, stdout } = spawnSync(program, argumentsIn(folder, args), options);
  return status === 0 ? stdout.toString() : '';
}

function without(...names: string[]): Record<string, undefined> {
  return Object.fromEntries(names.map((name) => [`GIT_${name}`, undefined]));
}

function argumentsIn(folder: string, args: readonly string[]): string[] {
  return ['-C', folder, '-c', 'core.fsmonitor=', ...args];
}

function optionsWith(env: RunOptions['env']) {
  return {
    // Windows looks for a program in the working folder first, so that must not be the repository.
    cwd: dirname(process.execPath),
    env: { ...process.env, ...ENVIRONMENT, ...env },
    encoding: 'buffer',
    maxBuffer: MAX_OUTPUT_BYTES,
    windowsHide: true,
  } as const;
}

/** The records of an output that was asked for with `-z`. */
export function recordsOf(output: string): string[] {
  return output.split('\0').slice(0, -1);
}
