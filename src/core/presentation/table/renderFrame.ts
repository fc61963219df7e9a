import { SEVERITIES, type Marker } from '../../model/markers/marker';
import { formatNumber, oneLine } from '../../model/text/wording';
import type { Registry } from '../../registry/registry';
import type { Field } from '../../views/fields';
import { columnsOf, type ViewState } from '../../views/viewState';
import type { Group } from '../listings/group';
import { countOf, narrowingAndDoubtOf, titleOf } from '../listings/labels';
import { groupMenuTraitsOf, menuTraitsOf } from '../listings/menuTraits';
import { rowIconOf, SEVERITY_ICONS, type RowIcon } from '../listings/rowIcon';
import type { GridState } from './gridState';
import type { Frame, GroupRow, MarkerRow, RowWindow } from './protocol';

const MAX_CELL_LENGTH = 1000;

/**
 * Describes a span of the grid. A span past the end gives the last rows.
 * @param notes remarks about the list as a whole
 */
export function renderFrame(
  grid: GridState,
  span: RowWindow,
  state: ViewState,
  registry: Registry,
  notes: readonly string[] = [],
): Frame {
  const { rows, selection, cursor } = grid;
  const { listing } = rows;
  const { view, groupings } = listing.plan;
  const columns = columnsOf(view, state).filter(({ visible }) => visible);
  const fields = columns.map(({ field }) => field);
  const sort = state.sort?.[0];
  const direction = sort?.reversed ? 'descending' : 'ascending';
  const first = Math.max(0, Math.min(span.first, rows.count - span.count));
  return {
    title: view.name,
    count: listing.total > 0 ? countOf(listing) : '',
    narrowing: narrowingAndDoubtOf(listing.plan, registry.folders),
    notes: notes.join(' · '),
    allHidden: listing.total > 0 && rows.count === 0,
    columns: columns.map(({ field: { id, name }, width }) => ({
      field: id,
      name,
      width,
      sort: id === sort?.field ? direction : undefined,
    })),
    levels: groupings.length,
    rowCount: rows.count,
    first,
    rows: rows.slice(first, first + span.count).map((line) => ({
      ...(line.marker
        ? markerRow(line.marker, fields, registry)
        : groupRow(line.group, grid.isExpanded(line.group), registry)),
      selected: selection.has(line),
    })),
    cursor,
  };
}

function markerRow(marker: Marker, fields: readonly Field[], registry: Registry): Omit<MarkerRow, 'selected'> {
  const traits = menuTraitsOf(marker, registry);
  const textOf = (field: Field): string =>
    oneLine(field.text(marker), MAX_CELL_LENGTH) || (field.id === 'description' ? titleOf(marker, registry) : '');
  return {
    kind: 'marker',
    id: marker.id,
    cells: fields.map(textOf),
    rowIcon: rowIconOf(marker, registry),
    traits: traits.join(' '),
    done: traits.includes('tickable') ? marker.attributes.done === true : undefined,
  };
}

function groupRow(group: Group, expanded: boolean, registry: Registry): Omit<GroupRow, 'selected'> {
  return {
    kind: 'group',
    id: group.id,
    label: oneLine(group.entry.label),
    count: formatNumber(group.size),
    depth: group.parent?.parent ? 1 : 0,
    expanded,
    rowIcon: groupIcon(group),
    traits: groupMenuTraitsOf(group, registry)
      .filter((trait) => ['group', 'problem', 'fixable'].includes(trait))
      .join(' '),
  };
}

function groupIcon({ grouping, entry }: Group): RowIcon | undefined {
  if (grouping?.id === 'file' || grouping?.id === 'folder') return { icon: grouping.id };
  const severity = SEVERITIES.find((candidate) => grouping?.id === 'severity' && candidate === entry.key);
  return severity && SEVERITY_ICONS[severity];
}
