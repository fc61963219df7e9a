import { listOf } from '../../collections';
import type { RuleDeclaration } from '../../declarations/ruleSchema';
import type { Attributes, Severity } from '../../model/markers/marker';
import type { FileSelector } from '../content/fileSelector';

/** A rule with its defaults filled in. */
export interface Rule extends FileSelector {
  readonly id: string;
  readonly pattern: string;
  readonly flags: string;
  /** The capture group that is marked and replaced. */
  readonly group: number | string;
  readonly in: 'comments' | 'code' | undefined;
  readonly type: string;
  readonly severity: Severity;
  /** A template. Without one, the message is the id. */
  readonly message: string | undefined;
  /** String values are templates. */
  readonly attributes: Attributes;
  readonly helpUrl: string | undefined;
  readonly fixes: readonly { readonly label: string; readonly replace: string }[];
}

export function ruleOf(declaration: RuleDeclaration): Rule {
  const { id, pattern, flags = '', group = 0, type = 'problem', severity = 'warning', attributes = {} } = declaration;
  return {
    id,
    pattern,
    flags: [...new Set(`gm${flags}${group === 0 ? '' : 'd'}`)].join(''),
    group,
    in: declaration.in,
    files: listOf(declaration.files),
    contentTypes: listOf(declaration.contentType),
    type,
    severity,
    message: declaration.message,
    attributes,
    helpUrl: declaration.helpUrl,
    fixes: listOf(declaration.fix),
  };
}
