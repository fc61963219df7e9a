import { isReported, isUserEditable, SEVERITIES, type Marker } from '../../model/markers/marker';
import { mayHaveFix } from '../../registry/declaredFixes';
import type { Registry } from '../../registry/registry';
import { isCheckbox } from '../../registry/taskMarkers';
import { isSuppressible } from '../../views/suppression';
import type { Group } from './group';

const MAX_SAMPLED = 500;

/** Words that say what can be done with a marker. The `when` clauses of menus test them. */
export function menuTraitsOf(marker: Marker, registry: Registry): string[] {
  const { types, folders, suppressionOf } = registry;
  const isProblem = types.isSubtype(marker.type, 'problem');
  const isSuppressed = suppressionOf(marker) !== undefined;
  const isStored = types.isPersistent(marker.type) && marker.attributes.transient !== true;
  const isShared = marker.details?.isShared === true;
  const traits = {
    marker: true,
    problem: isProblem,
    fixable: isProblem && mayHaveFix(marker, registry),
    editable: isUserEditable(marker),
    deletable: isUserEditable(marker),
    task: types.isSubtype(marker.type, 'task'),
    tickable: isCheckbox(marker) || (types.isSubtype(marker.type, 'task') && isUserEditable(marker)),
    unplaced: marker.unplaced && isUserEditable(marker),
    movable: !marker.unplaced && isUserEditable(marker),
    shareable: isUserEditable(marker) && isStored && !isShared && folders.placeOf(marker.resource).folder !== undefined,
    shared: isShared,
    inText: marker.range !== undefined && !marker.unplaced,
    listable: types.isSubtype(marker.type, 'bookmark') && isUserEditable(marker),
    suppressible: isProblem && !isSuppressed && isSuppressible(marker),
    suppressed: isSuppressed,
    unresolved: isReported(marker) && !marker.range && marker.attributes.path !== undefined,
    related: marker.details?.related !== undefined,
    explained: marker.details?.rule !== undefined,
    documented: marker.attributes.helpUrl !== undefined,
  };
  return Object.entries(traits).flatMap(([trait, holds]) => (holds ? [trait] : []));
}

/** A group offers what any of its markers might offer, estimated without reading them all. */
export function groupMenuTraitsOf(group: Group, registry: Registry): string[] {
  const hasProblems = SEVERITIES.some((severity) => group.countOf(severity) > 0);
  const isFixable = hasProblems && mayHaveFixes(group, registry);
  return [
    'group',
    ...(hasProblems ? ['problem', 'suppressible'] : []),
    ...(isFixable ? ['fixable'] : []),
    ...(group.editableCount > 0 ? ['deletable', 'shareable'] : []),
  ];
}

/** Assumes that a large group of mixed rules has a fix. */
function mayHaveFixes(group: Group, registry: Registry): boolean {
  if (group.size > MAX_SAMPLED && group.grouping?.id !== 'code') return true;
  const hasFix = (marker: Marker): boolean => marker.attributes.severity !== undefined && mayHaveFix(marker, registry);
  return group.sample(MAX_SAMPLED).some(hasFix);
}
