/**
 * The API of Marker Workbench.
 *
 * ```ts
 * const markers = await vscode.extensions.getExtension<MarkersApi>('marker-workbench.marker-workbench')?.activate();
 * ```
 */
import type {
  CancellationToken,
  Disposable,
  Event,
  FileDecoration,
  Location,
  Position,
  ProviderResult,
  Range,
  SymbolKind,
  Uri,
  WorkspaceEdit,
} from 'vscode';

export type Severity = 'error' | 'warning' | 'info' | 'hint';

/**
 * Any names will do. These have a meaning: `message`, `severity`, `source`, `code`, `helpUrl`, `priority` (`high`,
 * `normal` or `low`), `done`, `tag`, `location`, `unnecessary`, `deprecated`, `userEditable` (false keeps the views
 * from changing it), `transient` (true keeps it from being stored) and `fixable` (`safe` or `unsafe`, on a tool's
 * finding that has a fix).
 *
 * On a persistent type, numbers must be 32-bit integers and strings at most 65,535 bytes of UTF-8.
 */
export type Attributes = Readonly<Record<string, string | number | boolean>>;

/** `null` removes an attribute. */
export type AttributeChanges = Readonly<Record<string, string | number | boolean | null>>;

/** A typed note on a file or folder, as it was when you got it. Look it up again to see later changes. */
export interface Marker {
  /** The same for as long as the marker lives, across edits, renames and restarts. */
  readonly id: string;
  /** `problem`, `task`, `bookmark`, `text`, `marker`, or a declared type. */
  readonly type: string;
  /** A file or a folder. */
  readonly resource: Uri;
  /** Current, unsaved edits included. Absent when the marker is on the whole resource. */
  readonly range?: Range;
  readonly attributes: Attributes;
  /** Milliseconds since 1970. */
  readonly createdAt: number;
  /** Its text or file is gone for now; it returns when that does. */
  readonly unplaced: boolean;
  /** For a marker made by a user or through this API: the text of its line when it was last placed. */
  readonly excerpt?: string;
  /** Other places that explain a problem. */
  readonly relatedInformation?: readonly { readonly location: Location; readonly message: string }[];
}

export interface MarkerInit {
  /** An undeclared type is allowed, but has no supertypes and is not stored. */
  type: string;
  resource: Uri;
  range?: Range;
  attributes?: Attributes;
}

export interface MarkerQuery {
  /** Default: everywhere. */
  resource?: Uri;
  /** The resource alone, with its direct children, or with all below it (the default). */
  depth?: 'zero' | 'one' | 'infinite';
  type?: string;
  /** Default: true. */
  includeSubtypes?: boolean;
}

/** What happened to one marker on one resource during a batch. A rename is a removal and an addition. */
export interface MarkerDelta {
  readonly kind: 'added' | 'changed' | 'removed';
  /** As it is now or, if removed, as it was before the batch. */
  readonly marker: Marker;
  /** For `changed` and `removed`: as it was before the batch's first change. */
  readonly previous?: Marker;
}

export interface ViewOptions {
  /** The id of a grouping. */
  grouping?: string;
  /** The ids of the filters to apply, in place of those that are switched on. */
  filters?: string[];
  /** What the scopes take as selected. */
  selection?: Uri[];
}

export interface MarkerGroup {
  label: string;
  markers: Marker[];
}

export interface ResolutionResult {
  fixed: number;
  skipped: { marker: Marker; reason: string }[];
}

/** A quick fix that can be applied to many markers at once. */
export interface Resolution {
  readonly label: string;
  /** Those of the markers that it was asked for that it fixes. */
  readonly markers: readonly Marker[];
  /** The markers that it can fix besides those that it was asked for: in their files, or anywhere. */
  findOtherMarkers(scope: 'file' | 'workspace'): Promise<Marker[]>;
  /**
   * Fixes the markers with one edit, which `markers.undoFix` takes back. It never prompts. `fixed` counts the fixes that
   * were made; `whenIdle` also waits until their files have been checked again.
   */
  apply(markers: readonly Marker[]): Promise<ResolutionResult>;
}

/** A file's text as the user would see it, unsaved edits included, and what is known of its content. */
export interface SourceFile extends ContentDescription {
  readonly uri: Uri;
  /** Without a byte-order mark. Ranges that you return refer to this text. */
  readonly text: string;
}

export interface ContentDescription {
  /** A VS Code language id, or the id of one of `contentTypes`. */
  readonly contentType: string | undefined;
  /** As `files.encoding` names it, such as `utf8` or `windows1252`. */
  readonly charset: string;
  readonly byteOrderMark: boolean;
}

/** What all that can be registered has. */
export interface Client {
  /**
   * Names it in the log. It is also what binds it to a `provider` in markers.json, or to a Java class in a plugin.xml:
   * register under the class's name.
   */
  readonly id: string;
}

/** One finding of a validator. */
export interface Finding {
  /** Default: `problem`. */
  type?: string;
  range?: Range;
  /** `source` defaults to the validator's id, and a problem's `severity` to `error`. */
  attributes: Attributes;
}

/** Is run on each matching file of the workspace, open or not, and again whenever one changes. */
export interface Validator extends Client {
  /** Globs, relative to the workspace folder. With `contentType` too, a file must match both. */
  readonly files?: string | readonly string[];
  readonly contentType?: string;
  /** The token is cancelled when the text changes or the scan is cancelled; the result is then dropped. */
  validate(file: SourceFile, token: CancellationToken): ProviderResult<readonly Finding[]>;
}

/** A quick fix of yours. Give it `createEdit` if you can: only edits can be previewed, and undone as one. */
export interface MarkerResolution {
  readonly label: string;
  /** Higher comes first. Default: 0. */
  readonly relevance?: number;
  /**
   * Which of these markers, all of which your generator is for, this very object can fix too. Without it, a marker
   * is like this one if the generator gives it a resolution with the same label.
   */
  findOtherMarkers?(markers: readonly Marker[], token: CancellationToken): ProviderResult<readonly Marker[]>;
  /** The text edits that fix one marker. Identical edits of several markers are made once. */
  createEdit?(marker: Marker, file: SourceFile, token: CancellationToken): ProviderResult<WorkspaceEdit>;
  /** Fixes one marker by other means. */
  run?(marker: Marker, token: CancellationToken): ProviderResult<unknown>;
}

export interface ResolutionGenerator extends Client {
  /** The markers that it is for, subtypes included. Leave both out if a markers.json or plugin.xml says which. */
  readonly type?: string;
  readonly attributes?: Attributes;
  /** Is also asked while the light bulb is filled, so leave the work to the resolutions. */
  getResolutions(marker: Marker, token: CancellationToken): ProviderResult<readonly MarkerResolution[]>;
}

/** Keeps markers that were made through `createMarker` true to their text. */
export interface MarkerUpdater extends Client {
  /** The markers that it is for, subtypes included. Leave it out if a markers.json or plugin.xml says which. */
  readonly type?: string;
  /**
   * Is called soon after the marker's file has changed, with the range already moved.
   * Return attributes to merge, `'delete'`, or nothing.
   */
  update(marker: Marker, file: SourceFile, token: CancellationToken): ProviderResult<AttributeChanges | 'delete'>;
}

/** A column, which views and groupings can name by its id. */
export interface ComputedField extends Client {
  /** The heading. Leave it out if a markers.json or plugin.xml declares the field. */
  readonly name?: string;
  /** Must be quick, and depend on the marker alone. */
  compute(marker: Marker): string | number | boolean | undefined;
}

export interface ComputedFilter extends Client {
  /** Its name in the Filters menu. Leave it out if a markers.json or plugin.xml declares the filter. */
  readonly name?: string;
  /** Default: `problems`. */
  readonly view?: string | readonly string[];
  /** Whether it starts switched on. Default: false. */
  readonly enabled?: boolean;
  /** Must be quick, and depend on the marker alone. */
  accepts(marker: Marker): boolean;
}

/** Decorates a file or folder in the Explorer by its markers. */
export interface MarkerDecorator extends Client {
  /** @param markers those on the resource and below it; never empty */
  decorate(resource: Uri, markers: readonly Marker[], token: CancellationToken): ProviderResult<FileDecoration>;
}

/** Sees the problems of other extensions, rules, reports and validators before anyone else does. */
export interface Participant extends Client {
  /** Must be quick. Return attributes to merge, `'drop'`, or nothing. */
  process(problem: Marker): AttributeChanges | 'drop' | undefined;
}

/** Names a class, method or other symbol of a file. It holds no position, so edits do not spoil it. */
export interface ElementHandle {
  readonly resource: Uri;
  /** Such as `class:Cart/method:total`. Stable across restarts. */
  readonly id: string;
  readonly name: string;
  /** Such as `Cart.total`. */
  readonly qualifiedName: string;
  readonly kind: SymbolKind;
  /** From 1, among siblings of the same name and kind. */
  readonly occurrence: number;
  readonly parent: ElementHandle | undefined;
}

/** Where an element is in one version of its document. */
export interface ElementBody {
  readonly handle: ElementHandle;
  readonly range: Range;
  /** The part that identifies it, usually its name. */
  readonly nameRange: Range;
  /** The `TextDocument.version` that the ranges refer to. */
  readonly version: number;
}

/** Source elements, from the document symbols of a file's language. Asking about a closed file loads it. */
export interface Elements {
  /** The innermost element at a position. */
  at(resource: Uri, position: Position): Promise<ElementBody | undefined>;
  /** Nothing if the file has no such element now. */
  bodyOf(handle: ElementHandle): Promise<ElementBody | undefined>;
  /** The handle with this `id`. Nothing if that is malformed; the element need not exist. */
  parse(resource: Uri, id: string): ElementHandle | undefined;
  /** The innermost element that is, or holds, both. */
  commonAncestor(a: ElementHandle, b: ElementHandle): ElementHandle | undefined;
}

/** For a persistent type, the promise of a create, update or delete resolves once the change would survive a crash. */
export interface MarkersApi {
  createMarker(init: MarkerInit): Promise<Marker>;
  /** Merges attributes into a marker; `null` removes one. Rejects if the marker no longer exists. */
  updateMarker(id: string, attributes: AttributeChanges): Promise<Marker>;
  /** By a list of ids or by a query, where `{}` is every marker. A marker that a producer owns comes back when that reports it again. */
  deleteMarkers(which: readonly string[] | MarkerQuery): Promise<void>;
  /** Suppressed markers and hints included. */
  findMarkers(query?: MarkerQuery): Marker[];
  findMaxSeverity(query?: MarkerQuery): Severity | undefined;
  /** Fires once for all the changes that were made in one go. */
  onDidChangeMarkers: Event<readonly MarkerDelta[]>;
  /**
   * A view's groups in order, with no row limit. Options left out take the view's current state. An ungrouped view
   * gives one group, named after it. Throws on an unknown view, grouping or filter.
   */
  queryView(view: string, options?: ViewOptions): MarkerGroup[];
  /** The fixes for any of these markers, the most relevant first. */
  getResolutions(markers: readonly Marker[]): Promise<Resolution[]>;
  /** Resolves when no load, scan, re-anchoring, write or check after a fix is pending. */
  whenIdle(): Promise<void>;

  readonly elements: Elements;
  /** Nothing for what is not a text file. */
  describeContent(resource: Uri): Promise<ContentDescription | undefined>;

  // Disposing a registration removes all that it added. A client that throws, or is silent for longer than
  // `markers.fixes.timeout`, costs only its own result and is named in the Markers log.

  /**
   * Adds declarations in the form of markers.json, as `contributes.markers` in your package.json does. Throws if their
   * form is wrong. An id that is not known yet is only logged, since another extension may declare it later.
   * @param base what the paths of images are relative to, usually your `extensionUri`
   */
  registerContribution(id: string, declarations: object, base?: Uri): Disposable;
  registerValidator(validator: Validator): Disposable;
  registerResolutionGenerator(generator: ResolutionGenerator): Disposable;
  registerMarkerUpdater(updater: MarkerUpdater): Disposable;
  registerField(field: ComputedField): Disposable;
  registerFilter(filter: ComputedFilter): Disposable;
  registerDecorator(decorator: MarkerDecorator): Disposable;
  registerParticipant(participant: Participant): Disposable;
}
