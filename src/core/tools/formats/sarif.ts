import { isObject } from '../../unknowns';
import { ReportError } from '../importedReport';
import { fieldsOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import { ToolFailure } from '../reading/refusals';
import type { Reader, WrittenFinding, WrittenFix } from '../reading/writtenReport';
import { flowsOf, noteOf } from './sarifFlows';
import { failuresOf, unreadableFilesOf } from './sarifNotifications';
import { SarifPlaces } from './sarifPlaces';
import { SarifRules, type SarifRule } from './sarifRules';
import { scoreOf, tagsOf } from './sarifRuleText';
import { fixLabel } from './shapes';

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

function findingOf(result: Fields, rules: SarifRules, places: SarifPlaces): WrittenFinding {
  const rule = rules.of(result);
  const [primary = {}, ...others] = objectsOf(result.locations);
  return {
    message: rule.say(result.message) ?? rule.description ?? '',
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

function fixOf({ description, artifactChanges }: Fields, rule: SarifRule, places: SarifPlaces): WrittenFix {
  return {
    label: rule.say(description) ?? fixLabel(rule.id),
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
