import { memoize } from '../../../collections';
import type { RuleText } from '../../../model/markers/marker';
import { oneLine } from '../../../model/text/wording';
import { fieldsOf, integerOf, itemsOf, objectsOf, stringOf, textOf, type Fields } from '../reading/jsonFields';
import { withoutEscapes } from '../reading/terminalEscapes';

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
  messageText(message: unknown): string | undefined;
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
      messageText(message) {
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

const MAX_SUMMARY_LENGTH = 200;
const MAX_TEXT_LENGTH = 50_000;
const MAX_TAGS = 30;
const MAX_TAG_LENGTH = 100;

function ruleTextOf({ shortDescription, fullDescription, help }: Fields): RuleText | undefined {
  const short = wordsOf(shortDescription, 'text', 'markdown');
  const full = wordsOf(fullDescription, 'text', 'markdown');
  const advice = wordsOf(help, 'markdown', 'text');
  const line = short ?? (full && firstSentenceOf(full));
  const summary = line && oneLine(line, MAX_SUMMARY_LENGTH);
  const description = full ?? short;
  // Many tools write the same words in all three places.
  const text = {
    ...(summary && { summary }),
    ...(description && description !== summary && { description }),
    ...(advice && advice !== summary && advice !== description && { help: advice }),
  };
  return Object.keys(text).length > 0 ? text : undefined;
}

/** The tags of a rule or a result, after those that it inherits. */
export function tagsOf({ properties }: Fields, inherited: readonly string[] = []): readonly string[] {
  const own = itemsOf(fieldsOf(properties).tags)
    .slice(0, MAX_TAGS)
    .flatMap((tag) => textOf(tag) ?? []);
  if (own.length === 0) return inherited;
  return [...new Set([...inherited, ...own.map((tag) => oneLine(tag, MAX_TAG_LENGTH))])].slice(0, MAX_TAGS);
}

/** GitHub's score from 0 to 10, which is mostly written as a string. */
export function scoreOf({ properties }: Fields): number | undefined {
  const written = fieldsOf(properties)['security-severity'];
  const score = typeof written === 'number' ? written : Number(textOf(written));
  return score >= 0 && score <= 10 ? score : undefined;
}

function wordsOf(message: unknown, best: string, other: string): string | undefined {
  const words = textOf(fieldsOf(message)[best]) ?? textOf(fieldsOf(message)[other]) ?? textOf(message);
  if (words === undefined) return undefined;
  const kept = words.length > MAX_TEXT_LENGTH ? `${words.slice(0, MAX_TEXT_LENGTH)}…` : words;
  return textOf(withoutEscapes(kept).replace(/\r\n?/g, '\n').trim());
}

/** Some descriptions are whole pages, which start with a heading. */
function firstSentenceOf(text: string): string {
  const prose = text.replace(/^#{1,6} .*/gm, '').trim() || text;
  return prose.split(/\n\n|(?<=[.!?])\s(?=\p{Lu})/u, 1)[0] ?? prose;
}
