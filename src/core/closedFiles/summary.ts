import { counted } from '../text/wording';

interface Tally {
  readonly checked: number;
  readonly unchecked: number;
  readonly problems: number;
  readonly hints: number;
}

export function checkSummaryOf({ checked, unchecked, problems, hints }: Tally): string {
  const found = counted(problems, 'problem') + (hints > 0 ? ` and ${counted(hints, 'hint')}` : '');
  const result = `Checked ${counted(checked, 'file')} and found ${found}.`;
  if (unchecked === 0) return result;
  const rest = `${counted(unchecked, 'file was', 'files were')} not checked, for lack of an answer from a language extension.`;
  return checked + problems + hints === 0 ? rest : `${result} ${rest}`;
}
