import * as vscode from 'vscode';
import type { Folders } from '../../../core/model/markers/folders';
import { attributeText, SEVERITIES } from '../../../core/model/markers/marker';
import { counted, formatNumber, oneLine } from '../../../core/model/text/wording';
import type { FolderNote } from '../../../core/presentation/listings/folderNote';
import type { Group } from '../../../core/presentation/listings/group';
import { addressOf, originOf, shortAddressOf, titleOf } from '../../../core/presentation/listings/labels';
import { groupMenuTraitsOf, menuTraitsOf } from '../../../core/presentation/listings/menuTraits';
import { labelOfRelated } from '../../../core/presentation/listings/relatedRows';
import { rowIconOf, SEVERITY_ICONS, type RowIcon } from '../../../core/presentation/listings/rowIcon';
import {
  commonMessageOf,
  fixCountOf,
  isFileHeading,
  labelOfRow,
  placeOfHeading,
} from '../../../core/presentation/listings/treeLayout';
import type { Registry } from '../../../core/registry/registry';
import type { Workbench } from '../../config/workbench';
import { BannerNode, FlowNode, GroupNode, MarkerNode, RelatedNode, type MoreNode, type TreeNode } from './treeNodes';

const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const RULE_EXAMPLES = 20;

/** Every item has a stable id: it keeps selection and folding across refreshes, and VS Code is quadratic without. */
export function treeItemOf(node: TreeNode, pane: string, workbench: Workbench): vscode.TreeItem {
  if (node instanceof GroupNode) return groupItem(node, workbench.configuration.registry);
  if (node instanceof MarkerNode) return markerItem(node, pane, workbench);
  if (node instanceof BannerNode) return node.item;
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
  const traits = menuTraitsOf(marker, registry);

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
  item.iconPath = iconOf(rowIconOf(marker, registry));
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

/** @param id unique among the tree's notes, and the same when the text changes */
export function noteItem(id: string, { message, command, button }: FolderNote): vscode.TreeItem {
  const item = new vscode.TreeItem(oneLine(message));
  item.id = `note:${id}`;
  // A string is not read as Markdown, and the text may quote a program.
  item.tooltip = message;
  item.description = button;
  item.iconPath = new vscode.ThemeIcon('info');
  // The manifest gives a row with this value the command's own button.
  item.contextValue = command && `note:${command}`;
  item.command = command === undefined ? undefined : { command, title: button ?? '' };
  return item;
}

export function offerItem(): vscode.TreeItem {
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

export function showAllItem(pane: string): vscode.TreeItem {
  const item = new vscode.TreeItem('Show All Files and Folders');
  item.id = 'wayBack';
  item.iconPath = new vscode.ThemeIcon('eye');
  item.command = { title: 'Show All Files and Folders', command: `markers.${pane}.showAllPlaces` };
  return item;
}

function groupItem({ group, startsExpanded }: GroupNode, registry: Registry): vscode.TreeItem {
  const label = labelOfRow(group);
  const item = new vscode.TreeItem(oneLine(label), startsExpanded ? Expanded : Collapsed);
  const traits = [...groupMenuTraitsOf(group, registry), ...(placeOfHeading(group) === undefined ? [] : ['place'])];
  let tooltip = label;
  item.id = `group:${group.id}`;
  item.description = formatNumber(group.size);

  const grouping = group.grouping?.id;
  if (grouping === 'severity') item.iconPath = worstIconOf(group);
  if (grouping === 'folder' || group.entry.isFolder) item.iconPath = new vscode.ThemeIcon('folder');
  if (isFileHeading(group)) {
    const slash = label.lastIndexOf('/');
    item.label = label.slice(slash + 1);
    item.description = [item.description, label.slice(0, Math.max(slash, 0))].filter(Boolean).join(' · ');
    // Only for the icon theme: the real URI would bring the Explorer's badges and colours along.
    item.resourceUri = vscode.Uri.from({ scheme: 'markers-group', path: `/${item.label}` });
    item.iconPath = vscode.ThemeIcon.File;
  }
  if (grouping === 'code' && group.entry.key !== '') {
    const examples = group.sample(RULE_EXAMPLES);
    const meaning = commonMessageOf(examples);
    const fixCount = fixCountOf(group);
    const [rule, ...tool] = label.split(' · ');
    // The counts come early, because a side bar cuts off the end of so long a heading.
    item.label = oneLine(
      [`${formatNumber(group.size)} × ${rule}`, fixCount, ...tool, meaning].filter(Boolean).join(' · '),
    );
    item.description = false;
    item.iconPath = worstIconOf(group);
    tooltip = [group.entry.key.trim(), meaning, fixCount].filter(Boolean).join(' · ');
    if (traits.includes('suppressible')) traits.push('rule');
    if (examples.some(({ attributes }) => attributes.helpUrl !== undefined)) traits.push('documented', 'ruleHelp');
    if (examples.some(({ details }) => details?.rule)) traits.push('explained');
  }
  item.tooltip = `${tooltip} (${counted(group.size, 'item')})`;
  item.accessibilityInformation = { label: item.tooltip };
  item.contextValue = traits.join(' ');
  return item;
}

function worstIconOf(group: Group): vscode.ThemeIcon | undefined {
  const severity = SEVERITIES.find((candidate) => group.countOf(candidate) > 0);
  return severity && iconOf(SEVERITY_ICONS[severity]);
}

function relatedItem({ row, parent: { marker } }: RelatedNode, folders: Folders): vscode.TreeItem {
  const { related, index, step } = row;
  const item = new vscode.TreeItem(labelOfRelated(row, folders));
  const address = addressOf(related, folders);
  item.id = `related:${marker.id}:${index}`;
  item.tooltip = `${related.message}\n${address}`;
  if (step === undefined) {
    item.description = address;
    item.iconPath = new vscode.ThemeIcon('indent');
  }
  item.command = {
    title: 'Go to Related Location',
    command: 'markers.revealRelated',
    arguments: [{ markerIds: [marker.id] }, index],
  };
  return item;
}

function flowItem({ flow: { title, start, end }, marker }: FlowNode): vscode.TreeItem {
  const isFirst = marker.details?.flows?.[0]?.start === start;
  const item = new vscode.TreeItem(title, isFirst ? Expanded : Collapsed);
  item.id = `flow:${marker.id}:${start}`;
  item.description = counted(end - start, 'step');
  item.iconPath = new vscode.ThemeIcon('list-ordered');
  return item;
}

function iconOf({ icon, color }: RowIcon): vscode.ThemeIcon {
  return new vscode.ThemeIcon(icon, color === undefined ? undefined : new vscode.ThemeColor(color));
}
