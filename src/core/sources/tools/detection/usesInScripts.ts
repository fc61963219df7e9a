// Where a project's own automation names a tool. The text is only searched, and never run.
import { splitLines } from '../../../model/text/lines';
import { lastName, parentPath } from '../../../paths';
import { words } from '../catalogShorthands';
import { scriptsOf, type Project } from './project';

const TASK_FILES = new Set([
  ...words('package.json Makefile makefile GNUmakefile justfile Justfile .justfile Taskfile.yml Taskfile.yaml'),
  ...words('.pre-commit-config.yaml .pre-commit-config.yml lefthook.yml .lefthook.yml .gitlab-ci.yml'),
  ...words('tox.ini tox.toml noxfile.py pyproject.toml Makefile.toml mise.toml'),
]);
const WORKFLOW = /^\.github\/workflows\/[^/]+\.ya?ml$/;

export interface ScriptUse {
  readonly file: string;
  /** Where the file's commands start. */
  readonly folder: string;
  /** The lines that name the tool. */
  readonly lines: readonly string[];
  /** The file changes the working folder, so the tool may run in a subfolder. */
  readonly mayMove: boolean;
}

export function isTaskFile(path: string): boolean {
  return TASK_FILES.has(lastName(path)) || WORKFLOW.test(path);
}

export function usesInScripts(project: Project, pattern: RegExp): ScriptUse[] {
  return project.ownFiles.filter(isTaskFile).flatMap((file) => {
    if (!pattern.test(project.textOf(file))) return [];
    const folder = WORKFLOW.test(file) ? '' : parentPath(file);
    const isManifest = lastName(file) === 'package.json';
    const all = isManifest ? [...scriptsOf(project, folder).values()] : linesOf(project.textOf(file));
    const lines = all.filter((line) => pattern.test(line));
    const mayMove = (isManifest ? lines : all).some((line) => /working-directory|\bcd /.test(line));
    return lines.length > 0 ? { file, folder, lines, mayMove } : [];
  });
}

/** Without comments, and with continued lines joined. */
function linesOf(text: string): string[] {
  return splitLines(text.replace(/\\\r?\n/g, ' ')).map((line) => line.replace(/(?:^|\s)#.*/s, ''));
}
