import * as vscode from 'vscode';
import {
  attributeText,
  descriptionOf,
  SEVERITIES,
  severityOf,
  type AttributeValue,
  type Marker,
  type MarkerDraft,
  type RelatedLocation,
} from '../../core/model/markers/marker';
import { rangeOf } from '../../core/model/text/range';
import { fromEditorRange, toEditorRange } from './ranges';
import type { Resources } from './resources';

const FILE_START = rangeOf(0, 0, 0, 0);
const { Error, Warning, Information, Hint } = vscode.DiagnosticSeverity;
const EDITOR_SEVERITIES = { error: Error, warning: Warning, info: Information, hint: Hint };
const TAGS = [
  ['unnecessary', vscode.DiagnosticTag.Unnecessary],
  ['deprecated', vscode.DiagnosticTag.Deprecated],
] as const;

export function draftOf(diagnostic: vscode.Diagnostic, resources: Resources): MarkerDraft {
  const { message, source, tags, relatedInformation } = diagnostic;
  // VS Code's severities are numbered in the order of ours.
  const attributes: Record<string, AttributeValue> = { message, severity: SEVERITIES[diagnostic.severity] };
  if (source) attributes.source = source;

  // Language clients pass on the protocol's null.
  const code = diagnostic.code as vscode.Diagnostic['code'] | null;
  if (typeof code === 'string' || typeof code === 'number') {
    attributes.code = String(code);
  } else if (code) {
    attributes.code = String(code.value);
    attributes.helpUrl = String(code.target);
  }
  for (const [name, tag] of TAGS) if (tags?.includes(tag)) attributes[name] = true;

  const related = relatedInformation?.map((information) => ({
    resource: resources.of(information.location.uri),
    range: fromEditorRange(information.location.range),
    message: information.message,
  }));
  const details = related?.length ? { related } : undefined;
  return { type: 'problem', range: fromEditorRange(diagnostic.range), attributes, details };
}

export function diagnosticOf(marker: Marker, typeName: string, resources: Resources): vscode.Diagnostic {
  const severity = EDITOR_SEVERITIES[severityOf(marker) ?? 'info'];
  // VS Code drops a diagnostic that has no message.
  const message = descriptionOf(marker) || typeName;
  const diagnostic = new vscode.Diagnostic(toEditorRange(marker.range ?? FILE_START), message, severity);
  diagnostic.source = attributeText(marker, 'source') ?? 'markers';

  const code = attributeText(marker, 'code');
  const target = helpUriOf(marker);
  diagnostic.code = code !== undefined && target ? { value: code, target } : code;
  diagnostic.tags = TAGS.filter(([name]) => marker.attributes[name] === true).map(([, tag]) => tag);
  diagnostic.relatedInformation = marker.details?.related?.map((related) => relatedInformationOf(related, resources));
  return diagnostic;
}

export function relatedInformationOf(
  related: RelatedLocation,
  resources: Resources,
): vscode.DiagnosticRelatedInformation {
  const location = new vscode.Location(resources.uriOf(related.resource), toEditorRange(related.range ?? FILE_START));
  return new vscode.DiagnosticRelatedInformation(location, related.message);
}

/** Web links only: a report must not be able to plant a `command:` link. */
export function helpUriOf(marker: Marker): vscode.Uri | undefined {
  const url = attributeText(marker, 'helpUrl');
  return url !== undefined && /^https?:\/\//i.test(url) && URL.canParse(url) ? vscode.Uri.parse(url) : undefined;
}

/**
 * The marker id behind each diagnostic that we publish. VS Code lists diagnostics without their owner, but returns the
 * same objects, so this tells ours from other extensions'.
 */
export const ownDiagnostics = new WeakMap<vscode.Diagnostic, string>();

/** Fires when we publish diagnostics for a URI, because VS Code's change event does not name its sender. */
export const ownPublications = new vscode.EventEmitter<vscode.Uri>();

export function foreignDiagnostics(uri: vscode.Uri): vscode.Diagnostic[] {
  return vscode.languages.getDiagnostics(uri).filter((diagnostic) => !ownDiagnostics.has(diagnostic));
}
