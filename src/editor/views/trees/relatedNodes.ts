import * as vscode from 'vscode';
import { labelOfRelated, looseRowsOf, stepsOf, type RelatedRow } from '../../../core/listings/relatedRows';
import { addressOf } from '../../../core/listings/summary';
import type { Folders } from '../../../core/markers/folders';
import type { Flow, Marker } from '../../../core/markers/marker';
import { counted } from '../../../core/text/wording';

// The rows under a marker's own: its related locations, and its flows with their steps.

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

interface Parent {
  readonly marker: Marker;
}

export class RelatedNode<Top extends Parent> {
  constructor(
    readonly row: RelatedRow,
    readonly parent: Top | FlowNode<Top>,
  ) {}
}

export class FlowNode<Top extends Parent> {
  constructor(
    readonly flow: Flow,
    readonly parent: Top,
  ) {}

  get marker(): Marker {
    return this.parent.marker;
  }
}

export function relatedNodesUnder<Top extends Parent>(node: Top | FlowNode<Top>): (RelatedNode<Top> | FlowNode<Top>)[] {
  const { marker } = node;
  if (node instanceof FlowNode) return stepsOf(marker, node.flow).map((row) => new RelatedNode<Top>(row, node));
  return [
    ...looseRowsOf(marker).map((row) => new RelatedNode<Top>(row, node)),
    ...(marker.details?.flows ?? []).map((flow) => new FlowNode(flow, node)),
  ];
}

export function relatedItem({ row, parent: { marker } }: RelatedNode<Parent>, folders: Folders): vscode.TreeItem {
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

export function flowItem({ flow: { title, start, end }, marker }: FlowNode<Parent>): vscode.TreeItem {
  const isFirst = marker.details?.flows?.[0]?.start === start;
  const item = new vscode.TreeItem(title, isFirst ? Expanded : Collapsed);
  item.id = `flow:${marker.id}:${start}`;
  item.description = counted(end - start, 'step');
  item.iconPath = new vscode.ThemeIcon('list-ordered');
  return item;
}
