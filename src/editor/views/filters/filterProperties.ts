import * as vscode from 'vscode';
import { listOf } from '../../../core/collections';
import type { Declaration } from '../../../core/declarations/schema';
import { SCOPES, type FilterScope } from '../../../core/declarations/viewSchema';
import { isHistoryScope, NO_HISTORY } from '../../../core/model/history/history';
import { attributeText, PRIORITIES, SEVERITIES } from '../../../core/model/markers/marker';
import { compileTextPattern } from '../../../core/model/text/textPattern';
import { messageOf } from '../../../core/unknownValues';
import type { Workbench } from '../../config/workbench';
import { withoutIcons } from '../../host/messages';

export type FilterDraft = Declaration<'filters'>;

/** One line of the filter form. */
export interface FilterProperty {
  readonly label: string;
  /** Empty while the property is not set. */
  show(filter: FilterDraft): string;
  /** Asks for a new value. Resolves to undefined if the user cancels. */
  ask(filter: FilterDraft, workbench: Workbench): Promise<Partial<FilterDraft> | undefined>;
}

const SCOPE_NAMES: Readonly<Record<FilterScope, string>> = {
  any: 'Anywhere',
  selectedOnly: 'On just the active file, or what Show Markers Here picked',
  selectedAndChildren: 'In the active file, or under what Show Markers Here picked',
  sameContainer: 'In the active file’s workspace folder',
  openEditors: 'In files that have a tab',
  changedFiles: 'In files changed since the last commit',
  branch: 'On lines that this branch added or changed',
  mine: 'On lines that you changed last',
};

const joined = (values: Parameters<typeof listOf<string | number | boolean>>[0]): string => listOf(values).join(', ');
const typeIdsOf = ({ types = [] }: FilterDraft): string[] =>
  types.map((type) => (typeof type === 'string' ? type : type.id));
const attributesText = ({ attributes = {} }: FilterDraft): string =>
  Object.entries(attributes)
    .map(([name, values]) => `${name}=${listOf(values).join('|')}`)
    .join(', ');

/** The conditions of a filter, in the order of the form. */
export const FILTER_PROPERTIES: readonly FilterProperty[] = [
  {
    label: 'Scope',
    show: ({ scope = 'any' }) => (scope === 'any' ? '' : SCOPE_NAMES[scope]),
    ask: (_, { configuration }) => {
      const scopes = SCOPES.filter((scope) => !isHistoryScope(scope) || configuration.registry.history !== NO_HISTORY);
      return pickOne(scopes.map((scope) => [SCOPE_NAMES[scope], { scope: scope === 'any' ? undefined : scope }]));
    },
  },
  {
    label: 'Severity',
    show: ({ severity }) => joined(severity),
    ask: ({ severity }) => pickMany(SEVERITIES, listOf(severity), (picked) => ({ severity: picked })),
  },
  {
    label: 'Description',
    show: ({ description = '' }) => description,
    ask: ({ description }) =>
      askText('Text to contain, or /a regular expression/. Start with ! for the opposite.', description, (text) => {
        compileTextPattern(text);
        return { description: text || undefined };
      }),
  },
  {
    label: 'Types',
    show: (filter) => joined(typeIdsOf(filter)),
    ask: (filter, { configuration }) => {
      const ids = configuration.registry.types.all.map(({ id }) => id);
      const referenceTo = (id: string) => filter.types?.[typeIdsOf(filter).indexOf(id)] ?? id;
      return pickMany(ids, typeIdsOf(filter), (picked) => ({ types: picked?.map(referenceTo) }));
    },
  },
  attributeProperty('Source', 'source'),
  attributeProperty('Code', 'code'),
  {
    label: 'Priority',
    show: ({ priority }) => joined(priority),
    ask: ({ priority }) => pickMany(PRIORITIES, listOf(priority), (picked) => ({ priority: picked })),
  },
  {
    label: 'Done',
    show: ({ done }) => (done === undefined ? '' : done ? 'done' : 'not done'),
    ask: () =>
      pickOne([
        ['Either', { done: undefined }],
        ['Not done', { done: false }],
        ['Done', { done: true }],
      ]),
  },
  {
    label: 'Attributes',
    show: attributesText,
    ask: (filter) =>
      askText('Such as owner=ana|bo, area=billing', attributesText(filter), (text) => {
        const pairs = splitList(text)?.map((pair): [string, string[]] => {
          const [, name, values] = /^([^=]+?)\s*=\s*(.*)$/.exec(pair) ?? [];
          if (name === undefined || values === undefined) throw new Error(`"${pair}" is not name=value.`);
          return [name, values.split('|')];
        });
        return { attributes: pairs && Object.fromEntries(pairs) };
      }),
  },
  {
    label: 'Files',
    show: ({ files }) => joined(files),
    ask: ({ files }) =>
      askText('Globs, such as src/**, !**/*.test.ts', joined(files), (text) => ({ files: splitList(text) })),
  },
];

/** Offers the values that markers have at the moment. */
function attributeProperty(label: string, key: 'source' | 'code'): FilterProperty {
  return {
    label,
    show: (filter) => joined(filter[key]),
    ask: (filter, { store }) => {
      const chosen = listOf(filter[key]).map(String);
      const known = new Set([...chosen, ...store.find().flatMap((marker) => attributeText(marker, key) ?? [])]);
      if (known.size === 0) return askText('Separate several with commas.', '', (text) => ({ [key]: splitList(text) }));
      return pickMany([...known].sort(), chosen, (picked) => ({ [key]: picked }));
    },
  };
}

type Changes = Partial<FilterDraft>;

async function pickOne(choices: readonly (readonly [label: string, Changes])[]): Promise<Changes | undefined> {
  return (await vscode.window.showQuickPick(choices.map(([label, changes]) => ({ label, changes }))))?.changes;
}

async function pickMany<T extends string>(
  values: readonly T[],
  chosen: readonly T[],
  toChanges: (picked: T[] | undefined) => Changes,
): Promise<Changes | undefined> {
  const items = values.map((value) => ({ value, label: withoutIcons(value), picked: chosen.includes(value) }));
  const picked = await vscode.window.showQuickPick(items, {
    canPickMany: true,
    placeHolder: 'Tick none to let all pass',
  });
  return picked && toChanges(picked.length > 0 ? picked.map(({ value }) => value) : undefined);
}

/** @param parse throws to say what is wrong with the text */
async function askText(
  prompt: string,
  value: string | undefined,
  parse: (text: string) => Changes,
): Promise<Changes | undefined> {
  const validateInput = (text: string): string | undefined => {
    try {
      parse(text);
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  };
  const text = await vscode.window.showInputBox({ prompt, value, validateInput });
  return text === undefined ? undefined : parse(text);
}

/** Splits at commas, except those inside a glob's braces. */
function splitList(text: string): string[] | undefined {
  const items = (text.match(/(?:\{[^}]*\}|[^,])+/g) ?? []).map((item) => item.trim()).filter(Boolean);
  return items.length > 0 ? items : undefined;
}
