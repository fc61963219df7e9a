import type { ContentTypeDeclaration } from '../declarations/contentTypesSchema';
import { declaredUnder, type Contribution, type Declared, type Report } from '../declarations/contribution';
import { referenceCheck } from '../declarations/resolving';
import { LANGUAGES } from '../languages/languages';
import type { Folders } from '../markers/folders';
import type { Resource } from '../markers/resource';
import { messageOf } from '../unknowns';
import { firstLineTestOf, isContentType } from './contentTypes';

/** The valid content types of each workspace folder, in order of precedence. Types that share an id are combined. */
export type FolderContentTypes = ReadonlyMap<Resource, readonly ContentTypeDeclaration[]>;

export function resolveContentTypes(
  sources: readonly Contribution[],
  folders: Folders,
  report: Report,
): FolderContentTypes {
  const all = declaredUnder(sources, 'contentTypes');
  const values = all.map(({ value }) => value);
  const checkBase = referenceCheck('content type', [...LANGUAGES.keys(), ...values.map(({ id }) => id)], report);

  const isValid = (declared: Declared<ContentTypeDeclaration>): boolean => {
    const { id, base } = declared.value;
    try {
      firstLineTestOf(declared.value);
    } catch (error) {
      report(declared, ['firstLine'], `${messageOf(error)}.`);
      return false;
    }
    if (base === undefined) return true;
    if (!isContentType(base, id, values)) return checkBase(base, declared, ['base']);
    report(declared, ['base'], `"${id}" would be its own base.`);
    return false;
  };

  const valid = all.filter(isValid);
  return new Map(
    folders.homes.map((resource) => [
      resource,
      valid.filter(({ source }) => (source.folder ?? resource) === resource).map(({ value }) => value),
    ]),
  );
}
