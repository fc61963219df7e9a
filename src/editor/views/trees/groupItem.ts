import * as vscode from 'vscode';
import { SEVERITY_GLYPHS } from '../../../core/listings/glyph';
import type { Group } from '../../../core/listings/group';
import { isFileHeading, labelOfRow, placeOfHeading } from '../../../core/listings/headings';
import { groupTraitsOf } from '../../../core/listings/traits';
import { fixCountOf, meaningOf } from '../../../core/listings/treeGroupings';
import { SEVERITIES } from '../../../core/markers/marker';
import type { Registry } from '../../../core/registry/registry';
import { counted, formatNumber, oneLine } from '../../../core/text/wording';
import { iconOf } from './icons';
import type { GroupNode } from './treeNodes';

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const RULE_EXAMPLES = 20;

export function groupItem({ group, startsExpanded }: GroupNode, registry: Registry): vscode.TreeItem {
  const label = labelOfRow(group);
  const item = new vscode.TreeItem(oneLine(label), startsExpanded ? Expanded : Collapsed);
  const traits = [...groupTraitsOf(group, registry), ...(placeOfHeading(group) === undefined ? [] : ['place'])];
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
    const meaning = meaningOf(examples);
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
  return severity && iconOf(SEVERITY_GLYPHS[severity]);
}
