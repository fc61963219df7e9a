import * as vscode from 'vscode';
import { TEAM_FILE_PATH } from '../../../core/keeping/storage/teamFile';
import { isUserEditable, type Marker } from '../../../core/model/markers/marker';
import { counted } from '../../../core/model/text/wording';
import { addressOf, titleOf } from '../../../core/presentation/listings/labels';
import { menuTraitsOf } from '../../../core/presentation/listings/menuTraits';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { isIgnoredByGit } from '../../host/gitIgnored';
import { inform, withoutIcons } from '../../host/messages';
import type { UserMarkers } from '../../keeping/userMarkers';
import type { Targets } from '../../views/commandTargets';
import { NO_LOCATION } from './addMarker';
import { editableOf } from './editMarker';
import { locationsOf } from './newMarkerLocations';

/** Commands that change where a user's marker is, and where it is stored. */
export function registerMoveAndShare(
  workbench: Workbench,
  targets: Targets,
  userMarkers: UserMarkers,
): vscode.Disposable {
  const attach = async (markers: readonly Marker[]): Promise<void> => {
    const [location] = locationsOf(workbench, [], 'selection');
    if (!location) return void inform(NO_LOCATION);
    const { resource, range } = location;
    const wholeLine = location.details?.wholeLine;
    await Promise.all(
      markers.flatMap(({ id, details, attributes }) => [
        // Clear `symbol`, or the marker would move back to that symbol.
        ...(attributes.symbol === undefined ? [] : [userMarkers.update(id, { symbol: null })]),
        userMarkers.move(id, { resource, range, details: { isShared: details?.isShared, wholeLine } }),
      ]),
    );
  };

  return registerCommands({
    moveToCursor: (...args) => attach(editableOf(targets.markersOf(args))),

    async reattach(...args) {
      const marker = args.length > 0 ? editableOf(targets.markersOf(args))[0] : await pickUnplaced(workbench);
      if (marker) await attach([marker]);
    },

    async share(...args) {
      const editable = editableOf(targets.markersOf(args));
      const shareable = editable.filter((marker) =>
        menuTraitsOf(marker, workbench.configuration.registry).includes('shareable'),
      );
      const refused = new Set(shareable.filter(({ resource }) => isIgnoredByGit(workbench, resource)));
      const markers = shareable.filter((marker) => !refused.has(marker));
      await Promise.all(
        markers.map(({ id, details }) => userMarkers.move(id, { details: { ...details, isShared: true } })),
      );
      if (markers.length > 0)
        void inform(`Shared ${counted(markers.length, 'marker')}. Commit ${TEAM_FILE_PATH} for your team.`);
      else if (editable.length > 0 && refused.size === 0)
        void inform('Only your own stored markers inside a workspace folder can be shared.');
      if (refused.size > 0) void inform(refusalOf(workbench, [...refused]));
    },

    async unshare(...args) {
      const shared = editableOf(targets.markersOf(args)).filter(({ details }) => details?.isShared);
      await Promise.all(shared.map((marker) => userMarkers.unshare(marker)));
    },
  });
}

function refusalOf({ resources }: Workbench, markers: readonly Marker[]): string {
  const [first, ...others] = new Set(markers.map(({ resource }) => resources.folders.placeOf(resource).label));
  const files = others.length > 0 ? `${first} and ${counted(others.length, 'other file')}` : first;
  return `Did not share ${counted(markers.length, 'marker')}: git ignores ${files}, and sharing would copy lines from there into ${TEAM_FILE_PATH}.`;
}

async function pickUnplaced({ store, configuration: { registry } }: Workbench): Promise<Marker | undefined> {
  const items = store
    .find()
    .filter((marker) => marker.unplaced && isUserEditable(marker))
    .map((marker) => ({
      marker,
      label: withoutIcons(titleOf(marker, registry)),
      description: withoutIcons(`was at ${addressOf(marker, registry.folders)}`),
      detail: marker.attributes.message === undefined ? undefined : withoutIcons(marker.details?.excerpt ?? ''),
    }));
  if (items.length === 0) return void inform('Every marker has its place.');
  return (await vscode.window.showQuickPick(items, { placeHolder: 'Which marker belongs at the cursor?' }))?.marker;
}
