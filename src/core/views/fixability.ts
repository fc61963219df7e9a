import { listOf } from '../collections';
import type { Folders } from '../model/markers/folders';
import type { Marker, Safety } from '../model/markers/marker';
import { declaredRuleOf, type FolderRules } from '../sources/rules/resolveRules';

/** The safety of a marker's best known fix. A language server's fixes are unknown until it is asked. */
export type Fixability = (marker: Marker) => Safety | undefined;

/** Best first. */
const SAFETIES: readonly Safety[] = ['safe', 'unsafe'];

export function resolveFixability(rules: FolderRules, folders: Folders): Fixability {
  return (marker) => {
    if (listOf(declaredRuleOf(marker, rules, folders)?.fix).length > 0) return 'safe';
    const { attributes, twins } = marker;
    return SAFETIES.find((safety) => attributes.fixable === safety || twins?.some(({ fixable }) => fixable === safety));
  };
}
