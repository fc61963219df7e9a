import { BUILT_INS } from '../declarations/builtIns';
import type { Declarations } from '../declarations/schema';
import { BUILT_IN_IDS, ourId } from './builtInIds';
import type { PluginElement } from './pluginElements';
import { NoteCollector } from './translationNotes';

type Kind = keyof typeof NOUNS;

const NOUNS = {
  markerTypes: 'marker type',
  fields: 'field',
  views: 'content generator',
  groupings: 'grouping',
  filters: 'filter',
};

/** What the steps of one translation share: the elements, the known ids and the notes. */
export class TranslationContext extends NoteCollector {
  private readonly ids = new Set<string>();
  /** The element that declared each id. Undefined for a built-in id. */
  private readonly owners = new Map<string, PluginElement | undefined>();

  constructor(
    readonly extensions: readonly PluginElement[],
    others: readonly Declarations[],
  ) {
    super();
    for (const declarations of [BUILT_INS.declarations, ...others]) {
      for (const kind of Object.keys(NOUNS) as Kind[]) {
        declarations[kind]?.forEach(({ id }) => {
          this.ids.add(`${kind} ${id}`);
          if (declarations === BUILT_INS.declarations) this.owners.set(`${kind} ${id}`, undefined);
        });
      }
    }
  }

  extensionsTo(point: string): PluginElement[] {
    return this.extensions.filter(({ attributes }) => attributes.point === point);
  }

  /** The children with this name, of all extensions to a point. */
  elements(point: string, name: string): PluginElement[] {
    return this.extensionsTo(point).flatMap(({ children }) => children.filter((child) => child.name === name));
  }

  /** Registers the element's id. Undefined if the id is missing, built in or already taken. */
  claim(kind: Kind, element: PluginElement): string | undefined {
    const id = this.required(element, 'id');
    if (id === undefined) return undefined;
    if (kind !== 'fields' && BUILT_IN_IDS[kind].has(id)) {
      this.record(element, 'builtIn');
    } else if (this.owners.has(`${kind} ${id}`)) {
      this.limit(element, `Another ${NOUNS[kind]} has this id, and is used instead.`);
    } else {
      this.ids.add(`${kind} ${id}`);
      this.owners.set(`${kind} ${id}`, element);
      this.record(element, 'carried');
      return id;
    }
    return undefined;
  }

  /** Notes that a declaration from elsewhere overrides the element with this id. */
  noteOverridden(kind: string, id: string): void {
    const element = this.owners.get(`${kind} ${id}`);
    if (element) this.limit(element, 'markers.json or an extension declares this id differently, and is used instead.');
  }

  /** Our id for the target of an attribute. Notes a fault and returns undefined if the target does not exist. */
  resolve(kind: Kind, element: PluginElement, attribute: string): string | undefined {
    const written = this.required(element, attribute);
    if (written === undefined) return undefined;
    const id = kind === 'fields' ? written : ourId(kind, written);
    if (this.ids.has(`${kind} ${id}`)) return id;
    this.dangling(element, NOUNS[kind], written);
    return undefined;
  }

  /** Like `resolve`, and also records the element as carried over. For elements that are only a reference. */
  follow(kind: Kind, element: PluginElement, attribute: string): string | undefined {
    const id = this.resolve(kind, element, attribute);
    if (id !== undefined) this.record(element, 'carried');
    return id;
  }
}
