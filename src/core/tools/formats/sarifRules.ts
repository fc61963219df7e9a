import { memoize } from '../../collections';
import type { RuleText } from '../../markers/marker';
import { fieldsOf, integerOf, itemsOf, objectsOf, stringOf, textOf, type Fields } from '../reading/fields';
import { ruleTextOf, scoreOf, tagsOf } from './sarifRuleText';

const MAX_TEMPLATE_LENGTH = 20_000;
/** These escape brackets in every message. */
const ESCAPING_TOOLS = /codeql/i;

export interface SarifRule {
  readonly id: string | undefined;
  readonly description: string | undefined;
  readonly helpUrl: string | undefined;
  readonly text: RuleText | undefined;
  readonly tags: readonly string[];
  readonly securitySeverity: number | undefined;
  /** The level for results that state none. */
  readonly level: unknown;
  /** The plain text of a message object. */
  say(message: unknown): string | undefined;
}

/** The rules of one run, which results refer to by index, guid or id, in the driver or in an extension. */
export class SarifRules {
  private readonly driver: Fields;
  private readonly extensions: readonly Fields[];
  private readonly rulesByName = memoize(
    (component: Fields) =>
      new Map(objectsOf(component.rules).flatMap((rule) => [[rule.id, rule] as const, [rule.guid, rule] as const])),
  );
  private readonly factsOf = memoize((rule: Fields | undefined) => ({
    text: ruleTextOf(rule ?? {}),
    tags: tagsOf(rule ?? {}),
    securitySeverity: scoreOf(rule ?? {}),
  }));
  private readonly overridesIn = memoize(
    (invocation: number) =>
      new Map(
        objectsOf(fieldsOf(itemsOf(this.run.invocations)[invocation]).ruleConfigurationOverrides).map(
          ({ descriptor, configuration }) => {
            const reference = fieldsOf(descriptor);
            return [this.find(reference).rule ?? reference.id, fieldsOf(configuration).level];
          },
        ),
      ),
  );

  readonly toolName: string;

  constructor(private readonly run: Fields) {
    this.driver = fieldsOf(fieldsOf(run.tool).driver);
    this.extensions = objectsOf(fieldsOf(run.tool).extensions);
    this.toolName = textOf(this.driver.name) ?? 'sarif';
  }

  of(result: Fields): SarifRule {
    const reference = { id: result.ruleId, index: result.ruleIndex, ...fieldsOf(result.rule) };
    const { component, rule } = this.find(reference);
    const id = textOf(result.ruleId) ?? textOf(reference.id) ?? textOf(rule?.id);
    const overrides = this.overridesIn(integerOf(fieldsOf(result.provenance).invocationIndex) ?? 0);
    const lookUp = (strings: unknown, name: unknown): string | undefined =>
      textOf(fieldsOf(fieldsOf(strings)[stringOf(name) ?? '']).text);
    const locationIds = new Set(
      [result.locations, result.relatedLocations].flatMap(objectsOf).map((location) => integerOf(location.id)),
    );
    const alwaysEscapes = ESCAPING_TOOLS.test(this.toolName);
    return {
      id,
      description: textOf(fieldsOf(rule?.shortDescription).text) ?? textOf(fieldsOf(rule?.fullDescription).text),
      helpUrl: textOf(rule?.helpUri),
      ...this.factsOf(rule),
      level: overrides.get(rule ?? id) ?? fieldsOf(rule?.defaultConfiguration).level,
      say(message) {
        const { text, id: name, markdown, arguments: values } = fieldsOf(message);
        const template =
          textOf(text) ??
          lookUp(rule?.messageStrings, name) ??
          lookUp(component.globalMessageStrings, name) ??
          textOf(markdown);
        if (template === undefined) return textOf(message);
        const filled = withoutLinks(fill(template.slice(0, MAX_TEMPLATE_LENGTH), itemsOf(values)), locationIds);
        return alwaysEscapes ? filled.replace(/\\([[\]])/g, '$1') : filled;
      },
    };
  }

  private find({ id, index, guid, toolComponent }: Fields): { component: Fields; rule: Fields | undefined } {
    const named = this.componentOf(fieldsOf(toolComponent));
    const indexed = itemsOf(named.rules)[integerOf(index) ?? -1];
    if (indexed) return { component: named, rule: fieldsOf(indexed) };
    // An id may have one part more than its rule's: CA5350/md5.
    const names = [guid, id, stringOf(id)?.replace(/\/[^/]*$/, '')].filter(textOf);
    for (const component of [named, ...this.extensions]) {
      const rule = names.map((name) => this.rulesByName(component).get(name)).find(Boolean);
      if (rule) return { component, rule };
    }
    return { component: named, rule: undefined };
  }

  private componentOf({ index, guid, name }: Fields): Fields {
    return (
      this.extensions[integerOf(index) ?? -1] ??
      this.extensions.find((extension) => (guid ? extension.guid === guid : name && extension.name === name)) ??
      this.driver
    );
  }
}

/** Fills in `{0}`, and halves doubled braces. */
function fill(template: string, values: readonly unknown[]): string {
  let room = MAX_TEMPLATE_LENGTH;
  return template.replace(/\{\{|\}\}|\{(\d+)\}/g, (written, index: string | undefined) => {
    if (index === undefined) return written.charAt(0);
    const value = values[Number(index)];
    const text = (typeof value === 'number' ? String(value) : (stringOf(value) ?? written)).slice(0, room);
    room -= text.length;
    return text;
  });
}

/** Reduces a link to one of the result's locations to its text. With no such location, `a[i](0)` is code. */
function withoutLinks(message: string, locationIds: ReadonlySet<number | undefined>): string {
  return message.replace(/(?<!\\)\[((?:[^[\]\\]|\\.){0,500})\]\((\d+)\)/g, (written, text: string, id: string) =>
    locationIds.has(Number(id)) ? text.replace(/\\([[\]\\])/g, '$1') : written,
  );
}
