import * as vscode from 'vscode';
import type { Attributes } from '../../../core/model/markers/marker';
import { oneLine } from '../../../core/model/text/wording';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { choose, inform } from '../../host/messages';
import type { UserMarkers } from '../../keeping/userMarkers';
import { locationsOf, type MarkerLocation } from './newMarkerLocations';

export const NO_LOCATION = 'Put the cursor in a file first, or right-click a file or folder in the Explorer.';

export function registerAddCommands(workbench: Workbench, userMarkers: UserMarkers): vscode.Disposable {
  const add = async (type: string, locations: readonly MarkerLocation[]): Promise<void> => {
    const [first] = locations;
    if (!first) return void inform(NO_LOCATION);
    const { types } = workbench.configuration.registry;
    const isBookmark = types.isSubtype(type, 'bookmark');
    const message = await vscode.window.showInputBox({
      title: `Add ${types.nameOf(type)}`,
      placeHolder: isBookmark ? 'Label' : 'Description',
      value: isBookmark ? oneLine(first.text, 80) : '',
    });
    if (message === undefined) return;

    const attributes: Attributes = {
      ...(message.trim() && { message: message.trim() }),
      ...(types.isSubtype(type, 'task') && { priority: 'normal', done: false }),
      ...(types.isSubtype(type, 'problem') && { severity: 'info' }),
    };
    await Promise.all(
      locations.map(({ resource, range, details }) =>
        userMarkers.create(resource, { type, range, details, attributes }),
      ),
    );
  };

  return registerCommands({
    async addMarker(...args) {
      const locations = locationsOf(workbench, args, 'selection');
      const persistent = workbench.configuration.registry.types.all.filter((type) => type.persistent);
      const type = await choose(
        persistent.map(({ id, name }) => ({ id, label: name })),
        'Which type of marker?',
        args[0],
      );
      if (type === 'bookmark') await vscode.commands.executeCommand('markers.addBookmark', ...args);
      else if (type !== undefined) await add(type, locations);
    },
    addTask: (...args) => add('task', locationsOf(workbench, args, 'selection')),
  });
}
