// Todo Tree hands its globs to ripgrep, which reads them as git reads a .gitignore.
import { lastName } from '../../../paths';
import { asBoolean, asStrings, type TodoTreeSettings } from './settings';

export const HIDDEN_FILES = ['!**/.*', '!**/.*/**'];

/** The ripgrep arguments that do not affect what is found. */
const IRRELEVANT_ARGUMENT = /^(--max-columns=\d+|--no-config|)$/;
const HIDDEN_ARGUMENTS = ['--hidden', '-.'];

/** @param roots the absolute paths of the workspace folders, with `/` */
export function importGlobs(settings: TodoTreeSettings, roots: readonly string[]): string[] {
  const given = [
    ...(settings.take('filtering.includeGlobs', asStrings) ?? []),
    ...(settings.take('filtering.excludeGlobs', asStrings) ?? []).map((glob) => `!${glob}`),
  ];
  const globs = given.flatMap((glob) => {
    const sign = glob.startsWith('!') ? '!' : '';
    return ourGlobs(glob.slice(sign.length).replaceAll('\\', '/'), sign === '!', roots).map((ours) => sign + ours);
  });
  // Todo Tree applies them either way.
  settings.take('filtering.passGlobsToRipgrep', asBoolean);
  settings.take('filtering.useBuiltInExcludes', (value) => value === 'file and search excludes' || undefined);

  const flags = settings.take('ripgrep.ripgrepArgs', (value) =>
    typeof value === 'string' ? value.split(/\s+/).filter((flag) => !IRRELEVANT_ARGUMENT.test(flag)) : undefined,
  );
  const others = flags?.filter((flag) => !HIDDEN_ARGUMENTS.includes(flag)) ?? [];
  if (others.length > 0) settings.leaveOut('ripgrep.ripgrepArgs', others.join(' '));
  const readsHidden = [
    settings.take('filtering.includeHiddenFiles', asBoolean),
    flags?.some((flag) => HIDDEN_ARGUMENTS.includes(flag)),
    given.some((glob) => !glob.startsWith('!') && /(^|\/)\.\w/.test(glob)),
  ].includes(true);
  return [...new Set([...globs, ...(readsHidden ? [] : HIDDEN_FILES)])];
}

function ourGlobs(glob: string, excludes: boolean, roots: readonly string[]): string[] {
  const bare = glob.replace(/\/$/, '');
  // Todo Tree also tries its globs on absolute paths, so they may name the workspace folder itself.
  const within = roots
    .flatMap((root) => [`${root}/`, `**/${lastName(root)}/`])
    .filter((prefix) => bare.toLowerCase().startsWith(prefix.toLowerCase()))
    .map((prefix) => bare.slice(prefix.length));
  return [bare.includes('/') ? bare : `**/${bare}`, ...within].flatMap((placed) => {
    const name = lastName(placed);
    if (name === '**') return placed;
    if (glob.endsWith('/')) return `${placed}/**`;
    // ripgrep skips an excluded folder's files. Our globs do so only if the folder's name has no star.
    return excludes && name.includes('*') ? [placed, `${placed}/**`] : placed;
  });
}
