import { isObject } from '../../../unknownValues';
import { ReportError } from '../importedReport';
import { fieldsOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/jsonFields';
import type { RawFinding, RawFix, RawFlow, RawNote, Reader } from '../reading/rawReport';
import { fixLabel } from '../reading/readerShorthands';
import { ToolFailure } from '../reading/reportErrors';
import { SarifPlaces } from './sarifPlaces';
import { SarifRules, scoreOf, tagsOf, type SarifRule } from './sarifRules';
import { unreadableFile } from './unreadableFile';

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
      const unreadable = unreadableFilesOf(run, rules, places);
      const failures = failuresOf(run, rules);
      const isEmpty = results.length === 0;
      if (failures[0] && isEmpty && unreadable.length === 0) throw new ToolFailure(rules.toolName, failures[0].reason);
      const findings = results.filter(isProblem).map((result) => findingOf(result, rules, places));
      return {
        findings: [...findings, ...unreadable],
        artifacts: places.contents(),
        failures: failures
          .filter(({ isAdmitted }) => isAdmitted || isEmpty)
          .map(({ reason }) => reason ?? `${rules.toolName} says that it did not finish.`),
      };
    });
    return {
      findings: readings.flatMap(({ findings }) => findings),
      artifacts: readings.flatMap(({ artifacts }) => artifacts),
      failures: readings.flatMap(({ failures }) => failures),
    };
  },
};

/** Throws for a damaged list, since skipping it would make the report look clean. */
function listIn(value: unknown, name: string): readonly Fields[] {
  const list = value ?? [];
  if (Array.isArray(list) && list.every(isObject)) return list;
  throw new ReportError(`The SARIF is malformed: ${name} is not a list of objects.`);
}

function isProblem({ kind, baselineState, suppressions }: Fields): boolean {
  return (
    (textOf(kind) ?? 'fail').toLowerCase() === 'fail' &&
    baselineState !== 'absent' &&
    !objectsOf(suppressions).some(({ status }) => (status ?? 'accepted') === 'accepted')
  );
}

function findingOf(result: Fields, rules: SarifRules, places: SarifPlaces): RawFinding {
  const rule = rules.of(result);
  const [primary = {}, ...others] = objectsOf(result.locations);
  return {
    message: rule.messageText(result.message) ?? rule.description ?? '',
    severity: severityOf(result.level ?? rule.level),
    source: rules.toolName,
    code: rule.id,
    helpUrl: rule.helpUrl,
    rule: rule.text,
    tags: tagsOf(result, rule.tags),
    securitySeverity: scoreOf(result) ?? rule.securitySeverity,
    place: places.of(primary),
    related: [...others, ...objectsOf(result.relatedLocations)].map((location) => noteOf(location, rule, places)),
    flows: flowsOf(result, rule, places),
    fixes: objectsOf(result.fixes).map((fix) => fixOf(fix, rule, places)),
  };
}

function fixOf({ description, artifactChanges }: Fields, rule: SarifRule, places: SarifPlaces): RawFix {
  return {
    label: rule.messageText(description) ?? fixLabel(rule.id),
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

/** One for each thread of each code flow of a result, and then one for each of its stacks. */
function flowsOf({ codeFlows, stacks }: Fields, rule: SarifRule, places: SarifPlaces): RawFlow[] {
  const threads = objectsOf(codeFlows).flatMap((flow, index, flows) =>
    objectsOf(flow.threadFlows).map((thread, at, { length }) => ({
      title: titled(
        [numbered('Code flow', index, flows.length), ...(length > 1 ? [`thread ${textOf(thread.id) ?? at + 1}`] : [])],
        rule.messageText(thread.message) ?? rule.messageText(flow.message),
      ),
      steps: objectsOf(thread.locations).map((step) => noteOf(places.locationOfStep(step), rule, places)),
    })),
  );
  const calls = objectsOf(stacks).map(({ message, frames }, index, { length }) => ({
    title: titled([numbered('Stack', index, length)], rule.messageText(message)),
    steps: objectsOf(frames).map(({ location }) => noteOf(fieldsOf(location), rule, places)),
  }));
  return [...threads, ...calls];
}

function noteOf(location: Fields, rule: SarifRule, places: SarifPlaces): RawNote {
  return { ...places.of(location), message: rule.messageText(location.message) ?? '' };
}

function numbered(kind: string, index: number, count: number): string {
  return count > 1 ? `${kind} ${index + 1}` : kind;
}

function titled(names: readonly string[], detail: string | undefined): string {
  return names.join(', ') + (detail ? `: ${detail}` : '');
}

export interface RunFailure {
  readonly reason: string | undefined;
  /** False if the run has an error but claims to have succeeded. */
  readonly isAdmitted: boolean;
}

function unreadableFilesOf(run: Fields, rules: SarifRules, places: SarifPlaces): RawFinding[] {
  return objectsOf(run.invocations)
    .flatMap(notificationsOf)
    .flatMap((notification) => {
      const level = levelOf(notification, run);
      if (level !== 'error' && level !== 'warning') return [];
      return objectsOf(notification.locations)
        .map((location) => places.of(location))
        .filter(({ file }) => file)
        .map((place) => unreadableFile(rules.toolName, place, messageIn(notification, rules), level));
    });
}

function failuresOf(run: Fields, rules: SarifRules): RunFailure[] {
  return objectsOf(run.invocations).flatMap((invocation) => {
    const { executionSuccessful, exitCodeDescription } = invocation;
    const notifications = notificationsOf(invocation);
    // A tool that says it succeeded may still name single files that it could not parse.
    const error = notifications.find(
      ({ level, locations }) =>
        textOf(level)?.toLowerCase() === 'error' && (executionSuccessful !== true || objectsOf(locations).length === 0),
    );
    if (!error && executionSuccessful !== false) return [];
    const reason = messageIn(error ?? notifications[0] ?? {}, rules) ?? textOf(exitCodeDescription);
    return [{ reason, isAdmitted: executionSuccessful !== true }];
  });
}

function notificationsOf({ toolExecutionNotifications, toolConfigurationNotifications }: Fields): Fields[] {
  return [...objectsOf(toolExecutionNotifications), ...objectsOf(toolConfigurationNotifications)];
}

/** A notification's own level, else the default of its descriptor, else a warning. */
function levelOf({ level, descriptor }: Fields, { tool }: Fields): string {
  const own = textOf(level);
  if (own) return own.toLowerCase();
  const { id, index } = fieldsOf(descriptor);
  const kinds = objectsOf(fieldsOf(fieldsOf(tool).driver).notifications);
  const kind = kinds.find((candidate, at) => (id === undefined ? at === index : candidate.id === id));
  return textOf(fieldsOf(kind?.defaultConfiguration).level)?.toLowerCase() ?? 'warning';
}

function messageIn({ message, exception }: Fields, rules: SarifRules): string | undefined {
  return rules.of({}).messageText(message) ?? textOf(fieldsOf(exception).message);
}
