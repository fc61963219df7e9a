// A file that contains none of these strings has no task, so most files need not be decoded.
import { getOrCreate, memoize } from '../../collections';
import type { ContentTypeDeclaration } from '../../declarations/contentTypesSchema';
import { ancestryOf, contentTypeOf } from '../content/contentTypes';
import { BOXES } from './checkboxes';
import { spellingsOf } from './tagFinder';
import { DIRECTIVE_NEEDLES } from './taggedTasks';
import type { TaskPlan } from './taskSettings';

export interface TaskPrefilter {
  readonly needles: readonly string[];
  readonly ignoreCase: boolean;
  /** An underscore beside a needle does not make it part of a longer word, as in Markdown's `__TODO__`. */
  readonly underscoreParts?: boolean;
}

/** `sphinx` may hold the directives of reStructuredText. */
export type FileKind = 'code' | 'markdown' | 'sphinx' | 'any';

export function prefiltersOf({ tags, checkboxes, prose }: TaskPlan): Record<FileKind, TaskPrefilter> {
  const needles = spellingsOf(tags).map(({ text }) => text);
  const ignoreCase = tags.some((tag) => tag.ignoreCase);
  const boxes = checkboxes ? BOXES : [];
  const directives = tags.some(({ name }) => name === 'TODO') ? DIRECTIVE_NEEDLES : [];
  return {
    code: { needles, ignoreCase },
    markdown: { needles: [...needles, ...boxes], ignoreCase, underscoreParts: prose },
    sphinx: { needles: [...needles, ...directives], ignoreCase },
    any: { needles: [...needles, ...boxes, ...directives], ignoreCase, underscoreParts: prose },
  };
}

const kindTests = new WeakMap<readonly ContentTypeDeclaration[], (path: string) => FileKind>();

/** A file's kind by its path. This runs for every file, so it tests only the declared types that are not code. */
export function fileKindOf(path: string, declared: readonly ContentTypeDeclaration[]): FileKind {
  return getOrCreate(kindTests, declared, kindTestOf)(path);
}

function kindTestOf(declared: readonly ContentTypeDeclaration[]): (path: string) => FileKind {
  const kindOf = memoize((id: string | undefined): FileKind => {
    const types = ancestryOf(id, declared);
    if (types.includes('markdown')) return 'markdown';
    // A file of no type may be a Python script.
    return id === undefined || types.includes('python') || types.includes('restructuredtext') ? 'sphinx' : 'code';
  });
  const proseTypes = declared.filter(({ id }) => kindOf(id) !== 'code');
  if (proseTypes.some(({ id, firstLine }) => firstLine !== undefined && kindOf(id) === 'markdown')) return () => 'any';
  return (path) => kindOf(contentTypeOf(path, () => '', proseTypes));
}
