import { fieldsOf, objectsOf, textOf, type Fields } from '../reading/fields';
import type { WrittenFlow, WrittenNote } from '../reading/writtenReport';
import type { SarifPlaces } from './sarifPlaces';
import type { SarifRule } from './sarifRules';

/** One for each thread of each code flow of a result, and then one for each of its stacks. */
export function flowsOf({ codeFlows, stacks }: Fields, rule: SarifRule, places: SarifPlaces): WrittenFlow[] {
  const threads = objectsOf(codeFlows).flatMap((flow, index, flows) =>
    objectsOf(flow.threadFlows).map((thread, at, { length }) => ({
      title: titled(
        [numbered('Code flow', index, flows.length), ...(length > 1 ? [`thread ${textOf(thread.id) ?? at + 1}`] : [])],
        rule.say(thread.message) ?? rule.say(flow.message),
      ),
      steps: objectsOf(thread.locations).map((step) => noteOf(places.locationOfStep(step), rule, places)),
    })),
  );
  const calls = objectsOf(stacks).map(({ message, frames }, index, { length }) => ({
    title: titled([numbered('Stack', index, length)], rule.say(message)),
    steps: objectsOf(frames).map(({ location }) => noteOf(fieldsOf(location), rule, places)),
  }));
  return [...threads, ...calls];
}

export function noteOf(location: Fields, rule: SarifRule, places: SarifPlaces): WrittenNote {
  return { ...places.of(location), message: rule.say(location.message) ?? '' };
}

function numbered(kind: string, index: number, count: number): string {
  return count > 1 ? `${kind} ${index + 1}` : kind;
}

function titled(names: readonly string[], detail: string | undefined): string {
  return names.join(', ') + (detail ? `: ${detail}` : '');
}
