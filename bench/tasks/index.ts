// Precision and recall of the task search against real parsers, beside Todo Tree's default pattern.
// `--misses` lists what we get wrong.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { findTasks } from '../../src/core/sources/tasks/findTasks';
import { taskPlanOf, taskSettingsOf } from '../../src/core/sources/tasks/taskSettings';
import { printTable } from '../support/figures';
import { tasksByLine } from './definition';
import { markdownParser, pythonParser, typeScriptParser, type Oracle, type Source } from './oracles';

const { values: options } = parseArgs({ options: { misses: { type: 'boolean' } } });

const PLAN = { tasks: taskPlanOf(taskSettingsOf({ checkboxes: false })) };
const MAX_LENGTH = 2_000_000;
const ANY_TAG = /TODO|FIXME|XXX|HACK|BUG|[@\\]todo|[Tt]odo::/;
/** Todo Tree's default, less the checkboxes. */
const TODO_TREE = /(?:\/\/|#|<!--|;|\/\*|^|^[ \t]*(?:-|\d+.))\s*(XXX|TODO|HACK|FIXME|BUG)/g;

/** Each file that has the letters of a tag, once however many copies there are. */
function sourcesIn(folder: string, name: RegExp, wanted = ANY_TAG): Source[] {
  const byText = new Map<string, Source>();
  for (const entry of readdirSync(realpathSync(folder), { recursive: true, withFileTypes: true })) {
    if (!entry.isFile() || !name.test(entry.name)) continue;
    const path = join(entry.parentPath, entry.name);
    const text = readFileSync(path, 'utf8')
      .replace(/^\ufeff/, '')
      .replace(/\r\n?/g, '\n');
    if (text.length <= MAX_LENGTH && wanted.test(text)) byText.set(text, { path, text });
  }
  return [...byText.values()];
}

/** Markdown is compared by line alone. */
function placeOf(path: string, line: number, column: number): string {
  return path.endsWith('.md') ? `${path}:${line + 1}` : `${path}:${line + 1}:${column + 1}`;
}

function todoTreePlaces({ path, text }: Source): string[] {
  return text
    .split('\n')
    .flatMap((words, line) =>
      [...words.matchAll(TODO_TREE)].map(({ 0: whole, 1: tag = '', index }) =>
        placeOf(path, line, index + whole.length - tag.length),
      ),
    );
}

/** Real tags are few and seldom in strings. This puts one wherever a comment or a literal has English in it. */
function planted({ path, text }: Source): Source {
  return { path, text: text.replaceAll(' the ', ' XXX ') };
}

/** Puts a tag at the start of each line that starts with one of a few words, in prose and code blocks alike. */
function plantedAtStarts({ path, text }: Source): Source {
  return { path, text: text.replace(/^([ \t>*-]*)(?:The|This|If|const|npm) /gm, '$1TODO: ') };
}

function ourPlaces({ path, text }: Source): string[] {
  return findTasks(PLAN, path, text).flatMap(({ range }) =>
    range ? placeOf(path, range.startLine, range.startColumn) : [],
  );
}

function rowOf(name: string, all: readonly Source[], oracle: Oracle): (string | number)[] {
  const comments = oracle(all);
  const sources = all.filter((_, index) => comments[index]);
  const truth = new Set(
    all.flatMap(({ path }, index) =>
      (comments[index] ?? []).flatMap((piece) =>
        tasksByLine(piece).flatMap((offsets, line) =>
          offsets.map((offset) => placeOf(path, piece[0] + line, offset + (line === 0 ? piece[1] : 0))),
        ),
      ),
    ),
  );
  const score = (found: readonly string[]): string[] => {
    const right = found.filter((place) => truth.has(place)).length;
    return [found.length, truth.size].map((whole) => `${((100 * right) / whole).toFixed(2)}%`);
  };

  const ours = sources.flatMap(ourPlaces);
  if (options.misses) {
    const found = new Set(ours);
    for (const place of ours) if (!truth.has(place)) console.log(`false  ${place}`);
    for (const place of truth) if (!found.has(place)) console.log(`missed ${place}`);
  }
  const theirs = sources.flatMap(todoTreePlaces);
  return [name, sources.length, truth.size, ...score(ours), ...score(theirs)];
}

const packages = join(import.meta.dirname, '../../node_modules');
const library = execFileSync('python3', ['-c', 'import sysconfig; print(sysconfig.get_path("stdlib"))'], {
  encoding: 'utf8',
});
const scripts = sourcesIn(packages, /\.[cm]?[jt]sx?$/);
const python = sourcesIn(library.trim(), /\.py$/);
printTable(
  ['Code', 'Files', 'Tasks', 'Precision', 'Recall', 'Todo Tree: precision', 'recall'],
  [
    rowOf('JavaScript and TypeScript', scripts, typeScriptParser),
    rowOf('Python', python, pythonParser),
    rowOf('JavaScript and TypeScript, planted', scripts.map(planted), typeScriptParser),
    rowOf('Python, planted', python.map(planted).map(plantedAtStarts), pythonParser),
    rowOf('Markdown, planted', sourcesIn(packages, /\.md$/, /\S/).map(plantedAtStarts), markdownParser),
  ],
);
