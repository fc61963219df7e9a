import { matcherOf } from '../../globs';
import { excludeGlobsOf, type ReadSetting } from './settings';

/** Tests a file by its path in its workspace folder and by its absolute one. Both use `/`. */
export type ReadOnlyTest = (path: string, absolutePath: string) => boolean;

/** `files.readonlyInclude` less `files.readonlyExclude`. As in VS Code, a folder's name does not cover its files. */
export function readOnlyTestOf(read: ReadSetting, ignoresCase: boolean): ReadOnlyTest {
  const options = { nocase: ignoresCase, noext: true };
  const testOf = (key: string): ReadOnlyTest => {
    const patterns = excludeGlobsOf(read, [key])
      .filter(({ when }) => when === undefined)
      .map(({ glob }) => glob.trim().replaceAll('\\', '/'))
      .map((glob) => ({ pattern: matcherOf(glob, options), isAbsolute: /^(?:[a-z]:)?\//i.test(glob) }));
    return (path, absolutePath) =>
      patterns.some(({ pattern, isAbsolute }) => pattern.match(isAbsolute ? absolutePath : path));
  };
  const [isIncluded, isExcluded] = [testOf('files.readonlyInclude'), testOf('files.readonlyExclude')];
  return (...paths) => isIncluded(...paths) && !isExcluded(...paths);
}
