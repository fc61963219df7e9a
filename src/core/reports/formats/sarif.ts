import { isObject } from '../../unknowns';
import { ReportError } from '../importedReport';
import { fieldsOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import { ToolFailure } from '../reading/refusals';
import type { Reader, WrittenFinding, WrittenFix, WrittenNote } from '../reading/writtenReport';
import { SarifPlaces } from './sarifPlaces';
import { SarifRules, type SarifRule } from './sarifRules';

const severityOf = severities({ error: ['error'], info: ['note'], hint: ['none'] });

export const sarif: Reader<unknown> = {
  format: 'SARIF',
  recognises(document) {
    const { runs, version } = fieldsOf(document);
    return (
      objectsOf(runs).some((run) => isObject(run.tool)) || (runs !== undefined && /^2\.1/.test(stringOf(version) ?? ''))
    );
  },
  read(document) {
    const { version, runs } = fieldsOf(document);
    if (typeof version === 'string' && /^(1|2\.0)\./.test(version)) {
      throw new ReportError(`It is SARIF ${version.slice(0, 20)}. Have the tool write version 2.1.0.`);
    }
    const readings = listIn(runs, 'runs').map((run, index) => {
      const rules = new SarifRules(run);
      const places = new SarifPlaces(run, rules.toolName);
      const results = listIn(run.results, `runs[${index}].results`);
      if (results.length === 0) throwIfFailed(run, rules);
      const findings = results.filter(isProblem).map((result) => findingOf(result, rules, places));
      return { findings, artifacts: places.contents() };
    });
    return {
      findings: readings.flatMap(({ findings }) => findings),
      artifacts: readings.flatMap(({ artifacts }) => artifacts),
    };
  },
};

/** Passing over a damaged list would make the report look clean. */
function listIn(value: unknown, name: string): readonly Fields[] {
  const list = value ?? [];
  if (Array.isArray(list) && list.every(isObject)) return list;
  throw new ReportError(`The SARIF is malformed: ${name} is not a list of objects.`);
}

function throwIfFailed({ invocations }: Fields, rules: SarifRules): void {
  for (const invocation of objectsOf(invocations)) {
    const { executionSuccessful, toolExecutionNotifications, toolConfigurationNotifications } = invocation;
    const notifications = [...objectsOf(toolExecutionNotifications), ...objectsOf(toolConfigurationNotifications)];
    // A tool that says it succeeded may still name single files that it could not parse.
    const error = notifications.find(
      ({ level, locations }) =>
        severityOf(level) === 'error' && (executionSuccessful !== true || objectsOf(locations).length === 0),
    );
    if (!error && executionSuccessful !== false) continue;
    const { message, exception } = error ?? notifications[0] ?? {};
    const said = rules.of({}).say(message) ?? textOf(fieldsOf(exception).message);
    throw new ToolFailure(rules.toolName, said ?? textOf(invocation.exitCodeDescription));
  }
}

function isProblem({ kind, baselineState, suppressions }: Fields): boolean {
  return (
    (textOf(kind) ?? 'fail').toLowerCase() === 'fail' &&
    baselineState !== 'absent' &&
    !objectsOf(suppressions).some(({ status }) => (status ?? 'accepted') === 'accepted')
  );
}

function findingOf(result: Fields, rules: SarifRules, places: SarifPlaces): WrittenFinding {
  const rule = rules.of(result);
  const [primary = {}, ...others] = objectsOf(result.locations);
  const steps = objectsOf(result.codeFlows)
    .flatMap(({ threadFlows }) => objectsOf(threadFlows))
    .flatMap(({ locations }) => objectsOf(locations).map((step) => places.locationOfStep(step)));
  const frames = objectsOf(result.stacks).flatMap((stack) =>
    objectsOf(stack.frames).map(({ location }) => fieldsOf(location)),
  );
  return {
    message: rule.say(result.message) ?? rule.description ?? '',
    severity: severityOf(result.level ?? rule.level),
    source: rules.toolName,
    code: rule.id,
    helpUrl: rule.helpUrl,
    place: places.of(primary),
    related: [...others, ...objectsOf(result.relatedLocations), ...steps, ...frames].map((location): WrittenNote => ({
      ...places.of(location),
      message: rule.say(location.message) ?? '',
    })),
    fixes: objectsOf(result.fixes).map((fix) => fixOf(fix, rule, places)),
  };
}

function fixOf({ description, artifactChanges }: Fields, rule: SarifRule, places: SarifPlaces): WrittenFix {
  return {
    label: rule.say(description) ?? (rule.id ? `Fix this ${rule.id} problem` : 'Fix this problem'),
    edits: objectsOf(artifactChanges).flatMap(({ artifactLocation, replacements }) =>
      objectsOf(replacements).map(({ deletedRegion, insertedContent }) => {
        const { text, binary } = fieldsOf(insertedContent);
        return {
          ...places.ofReplaced(artifactLocation, deletedRegion),
          text: stringOf(text) ?? (binary ? undefined : ''),
        };
      }),
    ),
  };
}
