import * as vscode from 'vscode';
import { glyphOf } from '../../../core/listings/glyph';
import type { Group } from '../../../core/listings/group';
import { isFileHeading } from '../../../core/listings/headings';
import { addressOf, originOf, shortAddressOf, titleOf } from '../../../core/listings/summary';
import { traitsOf } from '../../../core/listings/traits';
import { attributeText } from '../../../core/markers/marker';
import { formatNumber, oneLine } from '../../../core/text/wording';
import type { Workbench } from '../../config/workbench';
import { groupItem } from './groupItem';
import { iconOf } from './icons';
import { flowItem, FlowNode, relatedItem, RelatedNode } from './relatedNodes';
import { GroupNode, MarkerNode, NoteNode, OfferNode, WayBackNode, type MoreNode, type TreeNode } from './treeNodes';

const { None, Collapsed } = vscode.TreeItemCollapsibleState;

/** Every item has a stable id: it keeps selection and folding across refreshes, and VS Code is quadratic without. */
export function treeItemOf(node: TreeNode, pane: string, workbench: Workbench): vscode.TreeItem {
  if (node instanceof GroupNode) return groupItem(node, workbench.configuration.registry);
  if (node instanceof WayBackNode) return wayBackItem(pane);
  if (node instanceof MarkerNode) return markerItem(node, pane, workbench);
  if (node instanceof NoteNode) return noteItem(node);
  if (node instanceof OfferNode) return offerItem();
  if (node instanceof FlowNode) return flowItem(node);
  return node instanceof RelatedNode ? relatedItem(node, workbench.resources.folders) : moreItem(node, pane);
}

function markerItem(
  { marker, group }: MarkerNode,
  pane: string,
  { configuration: { registry } }: Workbench,
): vscode.TreeItem {
  const title = titleOf(marker, registry);
  const isUnderFile = isUnder(group, isFileHeading);
  // The place leads, since a side bar has room for little more than the start of a row.
  const place = shortAddressOf(marker.unplaced ? { resource: marker.resource } : marker, registry.folders, isUnderFile);
  const label = place ? `${place}${isUnderFile ? ':' : ''} ${title}` : title;
  const item = new vscode.TreeItem(label, marker.details?.related?.length ? Collapsed : None);
  const origin = isUnder(group, ({ grouping }) => grouping?.id === 'code') ? '' : originOf(marker);
  const traits = traitsOf(marker, registry);

  item.id = marker.id;
  item.description = [
    marker.unplaced && 'unplaced',
    attributeText(marker, 'location'),
    oneLine(origin),
    traits.includes('listable') && oneLine(attributeText(marker, 'note') ?? '', 80),
    marker.details?.isShared && 'shared',
  ]
    .filter(Boolean)
    .join(' · ');
  item.iconPath = iconOf(glyphOf(marker, registry));
  item.contextValue = traits.join(' ');
  item.command = { title: 'Go to Marker', command: 'markers.reveal', arguments: [{ markerIds: [marker.id], pane }] };
  const kind = marker.attributes.severity ?? registry.types.nameOf(marker.type);
  item.accessibilityInformation = {
    label: [`${String(kind)}: ${title}`, addressOf(marker, registry.folders), item.description]
      .filter(Boolean)
      .join(', '),
  };
  if (traits.includes('tickable')) {
    const { Checked, Unchecked } = vscode.TreeItemCheckboxState;
    item.checkboxState = marker.attributes.done === true ? Checked : Unchecked;
  }
  return item;
}

function isUnder(group: Group | undefined, test: (heading: Group) => boolean): boolean {
  return group !== undefined && (test(group) || isUnder(group.parent, test));
}

function noteItem({ id, text, command }: NoteNode): vscode.TreeItem {
  const item = new vscode.TreeItem(oneLine(text));
  item.id = `note:${id}`;
  // A string is not read as Markdown, and the text may quote a program.
  item.tooltip = text;
  item.iconPath = new vscode.ThemeIcon('info');
  item.command = command;
  return item;
}

function offerItem(): vscode.TreeItem {
  const item = new vscode.TreeItem('Import Todo Tree Settings');
  item.id = 'offer';
  item.tooltip = 'You have settings for Todo Tree. Import them to list the same tasks here.';
  item.iconPath = new vscode.ThemeIcon('sparkle');
  item.contextValue = 'offer';
  item.command = { title: 'Import Todo Tree Settings', command: 'markers.importTodoTree' };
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

function wayBackItem(pane: string): vscode.TreeItem {
  const item = new vscode.TreeItem('Show All Files and Folders');
  item.id = 'wayBack';
  item.iconPath = new vscode.ThemeIcon('eye');
  item.command = { title: 'Show All Files and Folders', command: `markers.${pane}.showAllPlaces` };
  return item;
}
