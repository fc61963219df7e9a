import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { withoutBom } from '../../../core/model/text/byteOrderMark';
import { splitLines } from '../../../core/model/text/lines';
import { settingsOf } from '../../../core/sources/tools/detection/toolSettings';
import { fieldsOf, objectsOf, stringOf } from '../../../core/sources/tools/reading/jsonFields';
import { realPathOf } from '../../paths';
import { readToolConfig } from '../readToolConfig';
import { runProgram } from './installedTools';

/** The root file of a library, a program, a test or the like. */
interface Target {
  readonly root: string;
  readonly edition: string;
  /** The folder of the target's package. */
  readonly folder: string;
}

/** What `cargo fmt` would do with a target. */
interface Listing {
  /** Whether each file would change. Undefined if rustfmt looked at another copy of the file. */
  readonly files: ReadonlyMap<string, boolean | undefined>;
  /** With the default `newline_style`, line ends or a byte-order mark alone are no reason to change a file. */
  readonly comparesBytes: boolean;
  readonly errors: string;
}

/**
 * Prints those of the given files that `cargo fmt --all` would change, and with `--write` changes them and no others.
 * Ends with 1 if it left such a file, and with 2 after an error.
 */
export function runRustfmt(args: string[]): Promise<number> {
  const writes = args[0] === '--write';
  const pending = new Set(args.slice(writes ? 1 : 0).map((file) => realFolderOf(resolve(file))));
  let exitCode = 0;
  const complain = (errors: string): void => {
    if (errors === '') return;
    console.error(errors);
    exitCode = 2;
  };

  for (const target of targetsHere()) {
    const homes = [target.folder + sep, dirname(target.root) + sep];
    if (![...pending].some((file) => homes.some((home) => file.startsWith(home)))) continue;
    const { files, comparesBytes, errors } = listingOf(target);
    complain(errors);
    for (const [file, differs] of files) {
      if (!pending.delete(file) || differs === false) continue;
      if (writes || differs === undefined) {
        const before = readFileSync(file, 'utf8');
        // rustfmt looks for rustfmt.toml from its working folder.
        const result = runProgram('rustfmt', ['--edition', target.edition], {
          cwd: dirname(target.root),
          input: before,
        });
        complain(errorsOf(result).replaceAll('<stdin>', () => file));
        const isSame = comparesBytes ? before === result.stdout : plain(before) === plain(result.stdout);
        if (result.stdout === '' || isSame) continue;
        if (writes) writeFileSync(file, result.stdout);
      }
      console.log(relative('', file));
      if (!writes) exitCode ||= 1;
    }
  }
  return Promise.resolve(exitCode);
}

function targetsHere(): Target[] {
  const { stdout, stderr, status } = runProgram('cargo', [
    'metadata',
    '--no-deps',
    '--offline',
    '--format-version',
    '1',
  ]);
  if (status !== 0) throw new Error(stderr.trim());
  return objectsOf(fieldsOf(JSON.parse(stdout)).packages).flatMap(({ manifest_path, targets }) =>
    objectsOf(targets).map(({ src_path, edition }) => ({
      root: realFolderOf(stringOf(src_path) ?? ''),
      edition: stringOf(edition) ?? '2015',
      folder: dirname(realFolderOf(stringOf(manifest_path) ?? '')),
    })),
  );
}

/** Only rustfmt knows which files a target's modules are in, and which of them are skipped, ignored or generated. */
function listingOf({ root, edition }: Target): Listing {
  const result = runProgram('rustfmt', ['--check', '-l', '--verbose', '--color', 'never', '--edition', edition, root]);
  const lines = splitLines(result.stdout);
  const changed = new Set(lines.map((line) => line.replace(/^Incorrect newline style in /, '')));
  // In a scratch copy the root may be a link. rustfmt follows it, and then finds the modules beside the original.
  const original = dirname(realPathOf(root));
  const files = lines.flatMap((line) => {
    const seen = /^Formatting (.+)$/.exec(line)?.[1];
    if (seen === undefined) return [];
    const file = realFolderOf(resolve(dirname(root), relative(original, withoutPrefix(seen))));
    return [[file, realPathOf(file) === realPathOf(withoutPrefix(seen)) ? changed.has(seen) : undefined] as const];
  });
  const config = /^Using rustfmt config file (.+?rustfmt\.toml) for /m.exec(result.stdout)?.[1];
  const style = config === undefined ? undefined : settingsOf(config, readToolConfig(config))?.newline_style;
  const comparesBytes = typeof style === 'string' && style.toLowerCase() !== 'auto';
  // rustfmt also exits with 1 for a file that it would change.
  const isSound = result.status === 1 && files.length > 0 && !/^error/im.test(result.stderr);
  return { files: new Map(files), comparesBytes, errors: isSound ? '' : errorsOf(result) };
}

function errorsOf({ status, stderr }: ReturnType<typeof runProgram>): string {
  return status === 0 ? '' : stderr.trim() || `error: rustfmt ended with code ${status}.`;
}

function plain(text: string): string {
  return withoutBom(text).replaceAll('\r\n', '\n');
}

/** Rust writes Windows' paths in their long form. */
function withoutPrefix(path: string): string {
  return path.replace(/^\\\\\?\\UNC\\/, '\\\\').replace(/^\\\\\?\\/, '');
}

/** One spelling for a file, which may itself be a link. */
function realFolderOf(file: string): string {
  return resolve(realPathOf(dirname(file)), basename(file));
}
