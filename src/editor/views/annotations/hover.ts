import * as vscode from 'vscode';
import { severityRank, type Marker } from '../../../core/model/markers/marker';
import { rangesMeet, type Range } from '../../../core/model/text/range';
import { counted } from '../../../core/model/text/wording';
import { styleOf } from '../../../core/presentation/annotations/style';
import { menuTraitsOf } from '../../../core/presentation/listings/menuTraits';
import type { Registry } from '../../../core/registry/registry';
import { isHidden } from '../../../core/views/suppression';
import type { Workbench } from '../../config/workbench';
import { fromEditorRange, toEditorRange } from '../../host/ranges';
import { describeMarker } from '../describeMarker';

const MAX_MARKERS = 5;

const ACTIONS = [
  { trait: 'fixable', command: 'markers.quickFix', label: '$(lightbulb) Fix…' },
  { trait: 'editable', command: 'markers.editMessage', label: '$(edit) Edit…' },
  { trait: 'listable', command: 'markers.editBookmarkNote', label: '$(note) Note…' },
  { trait: 'tickable', command: 'markers.toggleDone', label: '$(check) Mark Done', whenDone: '$(discard) Reopen' },
  { trait: 'editable', command: 'markers.delete', label: '$(trash) Delete' },
  { trait: 'suppressible', command: 'markers.suppress', label: '$(eye-closed) Suppress…' },
  { trait: 'explained', command: 'markers.showRule', label: '$(info) Rule' },
  { trait: 'documented', command: 'markers.openHelp', label: '$(book) Help' },
];

/** The attributes that VS Code's own hover already shows for a diagnostic. The Fix… link stands for `fixable`. */
const IN_DIAGNOSTIC = ['message', 'severity', 'source', 'code', 'helpUrl', 'unnecessary', 'deprecated', 'fixable'];

export function registerMarkerHover({ store, texts, configuration }: Workbench): vscode.Disposable {
  return vscode.languages.registerHoverProvider('*', {
    provideHover(document, position) {
      if (!vscode.workspace.getConfiguration('markers', document).get<boolean>('hover', true)) return undefined;
      const { registry } = configuration;
      const point = fromEditorRange(new vscode.Range(position, position));
      const markers = store
        .at(texts.resourceOf(document))
        .filter((marker) => isAt(marker, point) && hasHover(marker, registry))
        .sort((a, b) => severityRank(a.attributes) - severityRank(b.attributes));
      const range = markers[0]?.range;
      if (!range) return undefined;

      const areSeveralProblems = markers.filter(({ type }) => registry.types.isSubtype(type, 'problem')).length > 1;
      const contents = markers
        .slice(0, MAX_MARKERS)
        .flatMap((marker) => [descriptionOf(marker, registry, areSeveralProblems), actionsOf(marker, registry)]);
      const rest = markers.length - MAX_MARKERS;
      if (rest > 0) contents.push(new vscode.MarkdownString(`and ${counted(rest, 'more marker')}`));
      return new vscode.Hover(contents, toEditorRange(range).union(new vscode.Range(position, position)));
    },
  });
}

function isAt({ range, details }: Marker, point: Range): boolean {
  if (!range) return false;
  return details?.wholeLine ? range.startLine === point.startLine : rangesMeet(range, point);
}

function hasHover(marker: Marker, registry: Registry): boolean {
  if (isHidden(marker, registry)) return false;
  return marker.attributes.severity !== 'hint' || styleOf(marker, registry) !== undefined;
}

function descriptionOf(marker: Marker, registry: Registry, areSeveralProblems: boolean): vscode.MarkdownString {
  if (!registry.types.isSubtype(marker.type, 'problem')) return describeMarker(marker, registry);
  // With several problems, repeat the code or message to show which problem each row of actions is for.
  const label = marker.attributes.code === undefined ? 'message' : 'code';
  const omitted = areSeveralProblems ? IN_DIAGNOSTIC.filter((name) => name !== label) : IN_DIAGNOSTIC;
  const hasMoreToShow =
    marker.type !== 'problem' ||
    marker.details?.rule !== undefined ||
    Object.keys(marker.attributes).some((name) => !omitted.includes(name));
  return hasMoreToShow ? describeMarker(marker, registry, omitted) : new vscode.MarkdownString();
}

/** Separate from the description, so that a marker's own text never ends up in trusted Markdown. */
function actionsOf(marker: Marker, registry: Registry): vscode.MarkdownString {
  const traits = menuTraitsOf(marker, registry);
  const actions = ACTIONS.filter(({ trait }) => traits.includes(trait));
  const query = encodeURIComponent(JSON.stringify([{ markerIds: [marker.id] }])).replace(/[()]/g, '\\$&');
  const links = actions.map(({ command, label, whenDone = label }) => {
    return `[${marker.attributes.done === true ? whenDone : label}](command:${command}?${query})`;
  });
  const markdown = new vscode.MarkdownString(links.join(' &nbsp; '), true);
  markdown.isTrusted = { enabledCommands: actions.map(({ command }) => command) };
  return markdown;
}
