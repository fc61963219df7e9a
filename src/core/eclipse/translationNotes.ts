import { getOrCreate, groupBy } from '../collections';
import type { UnboundProvider } from '../declarations/contribution';
import { oneLine } from '../model/text/wording';
import { POINTS } from './bundle';
import type { PluginElement } from './pluginElements';

/** `provider` means that the element works once an extension registers code under its class name. */
export type ElementOutcome = 'carried' | 'builtIn' | 'provider' | 'dropped';

/** What became of one element of a plugin.xml. */
export interface TranslationNote {
  readonly file: string;
  readonly point: string;
  /** The name of the element. */
  readonly element: string;
  /** The element's id, or another attribute that identifies it. */
  readonly subject: string;
  readonly outcome: ElementOutcome;
  /** What was left out of the element, and why. Empty if the element just inherits its parent's outcome. */
  readonly omissions: readonly Omission[];
}

interface Omission {
  readonly reason: string;
  /** The plug-in is wrong or incomplete, as with a dangling reference. Otherwise we lack the feature. */
  readonly isFault: boolean;
}

const NAMING = ['id', 'class', 'annotationType', 'name', 'markerType', 'markertype', 'markerId', 'type', 'value'];

/** Collects the outcome of each element, so that none is dropped silently. */
export class NoteCollector {
  private readonly outcomes = new Map<PluginElement, ElementOutcome>();
  private readonly omissions = new Map<PluginElement, Omission[]>();

  record(element: PluginElement, outcome: Exclude<ElementOutcome, 'dropped'>): void {
    this.outcomes.set(element, outcome);
  }

  /** Notes something that we do not support. The whole element counts as dropped unless `record` is called too. */
  limit(element: PluginElement, reason: string): void {
    getOrCreate(this.omissions, element, () => []).push({ reason, isFault: false });
  }

  /** Like `limit`, for a mistake in the plug-in. */
  fault(element: PluginElement, reason: string): void {
    getOrCreate(this.omissions, element, () => []).push({ reason, isFault: true });
  }

  /** The value of a required attribute. Notes a fault if it is missing. */
  required(element: PluginElement, attribute: string): string | undefined {
    const value = element.attributes[attribute];
    if (value === undefined) this.fault(element, `It has no "${attribute}".`);
    return value;
  }

  dangling(element: PluginElement, noun: string, id: string): void {
    this.fault(element, `The ${noun} "${id}" is not declared.`);
  }

  /** One note for each element inside the extensions. An extension that declares a type gets a note too. */
  notesOn(extensions: readonly PluginElement[]): TranslationNote[] {
    return extensions.flatMap((extension) => {
      const { point = '' } = extension.attributes;
      const elements = point === POINTS.markers ? [extension] : extension.children;
      return elements.flatMap((element) => this.notesFrom(element, point, 'carried'));
    });
  }

  private notesFrom(element: PluginElement, point: string, parent: ElementOutcome): TranslationNote[] {
    const isJudged = this.outcomes.has(element) || this.omissions.has(element);
    const inherits = !isJudged && (parent === 'builtIn' || parent === 'dropped');
    const outcome = inherits ? parent : (this.outcomes.get(element) ?? 'dropped');
    const unknown = isJudged || inherits ? [] : [{ reason: 'It has no meaning here.', isFault: false }];
    const note: TranslationNote = {
      file: element.bundle.file,
      point,
      element: element.name,
      subject: NAMING.map((name) => element.attributes[name]).find((value) => value !== undefined) ?? '',
      outcome,
      omissions: this.omissions.get(element) ?? unknown,
    };
    return [note, ...element.children.flatMap((child) => this.notesFrom(child, point, outcome))];
  }
}

/** One line of text for each omission of a note, or only for the plug-in's own mistakes. */
export function describeOmissions(
  { element, subject, outcome, omissions }: TranslationNote,
  onlyFaults = false,
): string[] {
  const name = `<${element}>${subject && ` ${subject}`}${outcome === 'dropped' ? '' : ' (in part)'}`;
  return omissions
    .filter(({ isFault }) => isFault || !onlyFaults)
    .map(({ reason }) => oneLine(`${name}: ${reason}`, 600));
}

/** A plain-text list of everything that does not work as it does in Eclipse. */
export function listOmissions(notes: readonly TranslationNote[], unbound: readonly UnboundProvider[]): string[] {
  const section = (heading: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [oneLine(heading, 600), ...[...new Set(lines)].map((line) => `  ${line}`), ''] : [];
  return [
    ...section(
      'Java classes that no extension has registered code for',
      unbound.map(({ noun, provider }) => oneLine(`${noun} ${provider}`)),
    ),
    ...[...groupBy(notes, ({ file }) => file)].flatMap(([file, own]) =>
      section(
        file,
        own.flatMap((note) => describeOmissions(note)),
      ),
    ),
  ];
}
