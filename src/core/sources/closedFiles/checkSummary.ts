import { counted } from '../../model/text/wording';

interface Tally {
  readonly checked: number;
  readonly unchecked: number;
  /** How many of the unchecked files got no tab, because of the limit on open editors. */
  readonly tabless?: number;
  readonly problems: number;
  readonly hints: number;
}

export function checkSummaryOf({ checked, unchecked, tabless = 0, problems, hints }: Tally): string {
  const found = counted(problems, 'problem') + (hints > 0 ? ` and ${counted(hints, 'hint')}` : '');
  const result = `Checked ${counted(checked, 'file')} and found ${found}.`;
  if (unchecked === 0) return result;
  const lacking = (count: number, what: string): string[] =>
    count > 0 ? [`${counted(count, 'file was', 'files were')} not checked, for lack of ${what}.`] : [];
  const rest = [
    ...lacking(tabless, 'room under the limit on open editors'),
    ...lacking(unchecked - tabless, 'an answer from a language extension'),
  ].join(' ');
  return checked + problems + hints === 0 ? rest : `${result} ${rest}`;
}
