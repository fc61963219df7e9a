import { contentRange, type Lines } from '../../src/core/model/text/lines';
import type { Range } from '../../src/core/model/text/range';

/** A marker and where it belongs afterwards. */
export interface Question {
  readonly range: Range;
  /** The lines that are right; `undefined` stands for unplaced. */
  readonly lines: readonly (number | undefined)[];
  /** Set if the columns must be right too. */
  readonly exact?: Range;
}

export interface Trial {
  readonly name: string;
  readonly before: Lines;
  readonly after: Lines;
  readonly questions: readonly Question[];
}

export function lineQuestion(before: Lines, line: number, lines: Question['lines']): Question {
  return { range: contentRange(line, before[line] ?? ''), lines };
}
