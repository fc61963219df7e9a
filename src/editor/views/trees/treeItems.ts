import * as vscode from 'vscode';
import { glyphOf, SEVERITY_GLYPHS, type Glyph } from '../../../core/listings/glyph';
import type { Group } from '../../../core/listings/group';
import { addressOf, originOf, titleOf } from '../../../core/listings/summary';
import { groupTraitsOf, traitsOf } from '../../../core/listings/traits';
import { attributeText, SEVERITIES } from '../../../core/markers/marker';
import { counted, formatNumber, oneLine } from '../../../core/text/wording';
import type { Workbench } from '../../config/workbench';
import { GroupNode, MarkerNode, RelatedNode, type MoreNode, type TreeNode } from './treeNodes';

const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

/** Every item has a stable id: it keeps selection and folding across refreshes, and VS Code is quadratic without. */
export function treeItemOf(node: TreeNode, pane: string, workbench: Workbench): vscode.TreeItem {
  if (node instanceof GroupNode) return groupItem(node, workbench);
  if (node instanceof MarkerNode) return markerItem(node, workbench);
  return node instanceof RelatedNode ? relatedItem(node, workbench) : moreItem(node, pane);
}

export function iconOf({ icon, color }: Glyph): vscode.ThemeIcon {
  return new vscode.ThemeIcon(icon, color === undefined ? undefined : new vscode.ThemeColor(color));
}

function groupItem({ group, startsExpanded }: GroupNode, { configuration }: Workbench): vscode.TreeItem {
  const { label, key } = group.entry;
  const item = new vscode.TreeItem(oneLine(label), startsExpanded ? Expanded : Collapsed);
  item.id = `group:${group.id}`;
  item.description = formatNumber(group.size);
  item.tooltip = `${label} (${counted(group.size, 'item')})`;
  item.accessibilityInformation = { label: item.tooltip };
  item.contextValue = groupTraitsOf(group, configuration.registry).join(' ');

  const grouping = group.grouping?.id;
  const severity = SEVERITIES.find((candidate) => grouping === 'severity' && candidate === key);
  if (severity) item.iconPath = iconOf(SEVERITY_GLYPHS[severity]);
  if (grouping === 'folder') item.iconPath = new vscode.ThemeIcon('folder');
  if (grouping === 'file') {
    const slash = label.lastIndexOf('/');
    item.label = label.slice(slash + 1);
    item.description = [item.description, label.slice(0, Math.max(slash, 0))].filter(Boolean).join(' · ');
    // Only for the icon theme: the real URI would bring the Explorer's badges and colours along.
    item.resourceUri = vscode.Uri.from({ scheme: 'markers-group', path: `/${item.label}` });
    item.iconPath = vscode.ThemeIcon.File;
  }
  return item;
}

function markerItem({ marker, group }: MarkerNode, { configuration: { registry } }: Workbench): vscode.TreeItem {
  const title = titleOf(marker, registry);
  const item = new vscode.TreeItem(title, marker.details?.related?.length ? Collapsed : None);
  const line = marker.range && `line ${marker.range.startLine + 1}`;
  const address = addressOf(marker, registry.folders);
  const place =
    attributeText(marker, 'location') ?? (isUnder(group, 'file') ? line : address.slice(address.lastIndexOf('/') + 1));
  const origin = isUnder(group, 'code') ? '' : originOf(marker);
  const traits = traitsOf(marker, registry);

  item.id = marker.id;
  item.description = [marker.unplaced && 'unplaced', place, oneLine(origin), marker.details?.isShared && 'shared']
    .filter(Boolean)
    .join(' · ');
  item.iconPath = iconOf(glyphOf(marker, registry));
  item.contextValue = traits.join(' ');
  item.command = { title: 'Go to Marker', command: 'markers.reveal', arguments: [{ markerIds: [marker.id] }] };
  const kind = marker.attributes.severity ?? registry.types.nameOf(marker.type);
  item.accessibilityInformation = { label: `${String(kind)}: ${title}, ${item.description}` };
  if (traits.includes('tickable')) {
    const { Checked, Unchecked } = vscode.TreeItemCheckboxState;
    item.checkboxState = marker.attributes.done === true ? Checked : Unchecked;
  }
  return item;
}

function isUnder(group: Group | undefined, grouping: string): boolean {
  return group !== undefined && (group.grouping?.id === grouping || isUnder(group.parent, grouping));
}

function relatedItem({ related, index, parent }: RelatedNode, { resources }: Workbench): vscode.TreeItem {
  const item = new vscode.TreeItem(oneLine(related.message));
  item.id = `related:${parent.marker.id}:${index}`;
  item.description = addressOf(related, resources.folders);
  item.tooltip = `${related.message}\n${item.description}`;
  item.iconPath = new vscode.ThemeIcon('indent');
  item.command = {
    title: 'Go to Related Location',
    command: 'markers.revealRelated',
    arguments: [{ markerIds: [parent.marker.id] }, index],
  };
  return item;
}

function moreItem({ group, remaining, next }: MoreNode, pane: string): vscode.TreeItem {
  const item = new vscode.TreeItem(`Show ${formatNumber(next)} more`);
  item.id = `more:${group.id}`;
  item.description = next < remaining && `of ${formatNumber(remaining)}`;
  item.iconPath = new vscode.ThemeIcon('ellipsis');
  item.command = { title: 'Show More', command: `markers.${pane}.showMore`, arguments: [group.id] };
  return item;
}
