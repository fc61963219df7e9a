import { groupBy, memoize } from '../../../collections';
import { childPath, downTo, lastName, parentPath } from '../../../paths';
import { isObject } from '../../../unknownValues';
import { jsonOf } from './toolSettings';

/** Read access to a workspace folder and its installed tools. Paths are relative to the folder and use `/`. */
export interface ProjectDisk {
  /** Empty for a file that cannot be read, or is too large to be a configuration. */
  textOf(path: string, maxBytes?: number): string;
  exists(path: string): boolean;
  ignoresFolder(path: string): boolean;
  /** Whether node_modules or a virtual environment has a program. */
  hasOwn(folder: string, program: string): boolean;
  isOnPath(program: string): boolean;
  /** The version of an installed npm package. */
  versionOf(folder: string, name: string): string | undefined;
  hasPythonPackage(folder: string, name: string): boolean;
}

export interface ProjectListing extends ProjectDisk {
  /** Every configuration file, and from each folder one file of each other kind. None is ignored by git. */
  readonly files: readonly string[];
}

export interface Project extends ProjectListing {
  /** The `files` that are the project's own, and not vendored, generated or samples. */
  readonly ownFiles: readonly string[];
  named(name: string): readonly string[];
  /** The package.json of a folder. Empty if it has none. */
  manifestOf(folder: string): Record<string, unknown>;
}

const NOT_OWN =
  /^(?:_?vendor(?:ed)?|third[-_]?party|bower_components|site-packages|dist|(?:__|test[-_])?fixtures?(?:__)?|test[-_]?data|__testfixtures__)$|\{\{/i;
const TEMPLATE = /^(?:_{0,2}templates?_{0,2}|template-.*)$/i;
const PACKAGE_HOMES = ['packages', 'apps', 'crates', 'libs', 'services'];

export function projectOf(listing: ProjectListing): Project {
  const isOwn = memoize((folder: string) => foreignFolderOf(folder) === undefined);
  const ownFiles = listing.files.filter((path) => isOwn(parentPath(path)));
  const byName = groupBy(ownFiles, lastName);
  return {
    ...listing,
    ownFiles,
    named: (name) => byName.get(name) ?? [],
    manifestOf: memoize((folder) => jsonOf(listing.textOf(childPath(folder, 'package.json')))),
  };
}

/** The folder, this one or one above it, whose name says that it holds copies, output or samples. */
export function foreignFolderOf(folder: string): string | undefined {
  return downTo(folder).find((step) => {
    const name = lastName(step);
    return NOT_OWN.test(name) || (TEMPLATE.test(name) && !PACKAGE_HOMES.includes(lastName(parentPath(step))));
  });
}

export function dependsOn(project: Project, folder: string, name: string): boolean {
  const { dependencies, devDependencies } = project.manifestOf(folder);
  return [dependencies, devDependencies].some((list) => isObject(list) && name in list);
}

export function scriptsOf(project: Project, folder: string): Map<string, string> {
  const { scripts } = project.manifestOf(folder);
  const entries = Object.entries(isObject(scripts) ? scripts : {});
  return new Map(entries.flatMap(([name, text]) => (typeof text === 'string' ? [[name, text]] : [])));
}

export function isInstalled(project: Project, folder: string, program: string): boolean {
  return project.hasOwn(folder, program) || project.isOnPath(program);
}

export function endingOf(path: string): string {
  const name = lastName(path);
  return name.includes('.') ? name.slice(name.lastIndexOf('.') + 1).toLowerCase() : '';
}
