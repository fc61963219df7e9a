import type { Settings } from './detection/configText';
import type { Project } from './detection/project';

/** How to notice one tool, run it and get it. */
export interface Tool {
  readonly id: string;
  readonly title: string;
  /** File names, in the order in which the tool prefers them. `setup.cfg#mypy` is a section of a file. */
  readonly configs: readonly string[];
  /** What else gives away a tool that needs no configuration: its package in package.json, or sources. */
  readonly without?: 'dependency' | 'sources';
  /** The endings of the files that it checks. */
  readonly sources: readonly string[];
  /** The commands that run it, such as `go vet`. */
  readonly commands: readonly string[];
  /** Its npm packages. */
  readonly packages?: readonly string[];
  /** How to get it, unless package.json lists it. Default: from npm. */
  readonly install?: string;
  /** Whether the run in one folder does the work for a folder below. Default: it does. */
  readonly covers?: (outer: Place, inner: Place) => boolean;
  /** It never looks into another of its projects, so a check that is declared above one does not replace it. */
  readonly staysInProject?: boolean;
  /** For a tool whose projects are not simply folders: which of the places get a run, and what each leaves out. */
  readonly arrange?: (places: readonly Place[]) => Site[];
  /** Undefined if there is nothing to run. */
  readonly run: (site: Site) => Invocation | undefined;
}

/** A folder that is set up for a tool. */
export interface Place {
  readonly project: Project;
  readonly folder: string;
  readonly evidence: string;
  /** The evidence's text, and its settings for this tool. Both are empty if it is no configuration. */
  readonly text: string;
  readonly settings: Settings;
}

/** A place with a run of its own. */
export interface Site extends Place {
  /** The places that it does the work for. */
  readonly covered: readonly Place[];
  /** What it must leave to other runs, relative to its folder. */
  readonly except: readonly string[];
}

export interface Invocation {
  readonly command: readonly string[];
  readonly fileCommand?: readonly string[] | undefined;
  readonly env?: Readonly<Record<string, string>> | undefined;
  /** In place of the tool's own. */
  readonly id?: string;
  readonly title?: string;
  readonly sources?: readonly string[];
  readonly missing?: string | undefined;
  /** More globs for `files`, from the folder or, after a `/`, from the workspace folder. */
  readonly files?: readonly string[];
}

/** `words('a b')` is `['a', 'b']`. */
export function words(text: string): string[] {
  return text.split(' ');
}

/** `endings('a.', 'js ts')` is `['a.js', 'a.ts']`. */
export function endings(start: string, list: string): string[] {
  return words(list).map((ending) => start + ending);
}

/** Of the copy of an npm package that a place uses. One that is not installed there is taken to be new. */
export function isAtLeast({ project, folder }: Place, name: string, version: string): boolean {
  return (project.versionOf(folder, name) ?? version).localeCompare(version, 'en', { numeric: true }) >= 0;
}

export function when(condition: boolean, text: string): string[] {
  return condition ? words(text) : [];
}
