import { getOrCreate } from '../collections';
import { POINTS } from './bundle';
import type { Element } from './elements';

/** `provider` means that the element works once an extension registers code under its class name. */
export type Outcome = 'carried' | 'builtIn' | 'provider' | 'dropped';

/** What became of one element of a plugin.xml. */
export interface Note {
  readonly file: string;
  readonly point: string;
  /** The name of the element. */
  readonly element: string;
  /** The element's id, or another attribute that identifies it. */
  readonly subject: string;
  readonly outcome: Outcome;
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
export class Ledger {
  private readonly outcomes = new Map<Element, Outcome>();
  private readonly omissions = new Map<Element, Omission[]>();

  record(element: Element, outcome: Exclude<Outcome, 'dropped'>): void {
    this.outcomes.set(element, outcome);
  }

  /** Notes something that we do not support. The whole element counts as dropped unless `record` is called too. */
  limit(element: Element, reason: string): void {
    getOrCreate(this.omissions, element, () => []).push({ reason, isFault: false });
  }

  /** Like `limit`, for a mistake in the plug-in. */
  fault(element: Element, reason: string): void {
    getOrCreate(this.omissions, element, () => []).push({ reason, isFault: true });
  }

  /** The value of a required attribute. Notes a fault if it is missing. */
  required(element: Element, attribute: string): string | undefined {
    const value = element.attributes[attribute];
    if (value === undefined) this.fault(element, `It has no "${attribute}".`);
    return value;
  }

  dangling(element: Element, noun: string, id: string): void {
    this.fault(element, `The ${noun} "${id}" is not declared.`);
  }

  /** One note for each element inside the extensions. An extension that declares a type gets a note too. */
  notesOn(extensions: readonly Element[]): Note[] {
    return extensions.flatMap((extension) => {
      const { point = '' } = extension.attributes;
      const elements = point === POINTS.markers ? [extension] : extension.children;
      return elements.flatMap((element) => this.notesFrom(element, point, 'carried'));
    });
  }

  private notesFrom(element: Element, point: string, parent: Outcome): Note[] {
    const isJudged = this.outcomes.has(element) || this.omissions.has(element);
    const inherits = !isJudged && (parent === 'builtIn' || parent === 'dropped');
    const outcome = inherits ? parent : (this.outcomes.get(element) ?? 'dropped');
    const unknown = isJudged || inherits ? [] : [{ reason: 'It has no meaning here.', isFault: false }];
    const note: Note = {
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
