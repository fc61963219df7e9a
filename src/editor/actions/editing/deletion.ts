import type { Marker } from '../../../core/model/markers/marker';
import { counted } from '../../../core/model/text/wording';
import { registerCommands, setContext } from '../../host/commands';
import { Lifetime } from '../../host/lifetime';
import type { UserMarkers } from '../../keeping/userMarkers';
import type { Targets } from '../../views/commandTargets';
import { editableOf } from './editMarker';
import { offerUndo } from './offerUndo';

const MAX_UNDO_STEPS = 50;

/** Deletes the user's markers without asking, because Undo Delete can restore them. */
export class Deletion extends Lifetime {
  private readonly undoSteps: (() => Promise<void>)[] = [];

  constructor(
    targets: Targets,
    private readonly userMarkers: UserMarkers,
  ) {
    super();
    this.own(
      registerCommands({
        delete: (...args) => {
          const markers = targets.markersOf(args);
          const editable = editableOf(markers);
          return this.delete(editable, describeDeletion(editable.length, markers.length - editable.length));
        },
        undoDelete: () => this.undo(this.undoSteps.at(-1)),
      }),
    );
  }

  /** Shows `message` with an Undo button. */
  async delete(markers: readonly Marker[], message: string): Promise<void> {
    if (markers.length === 0) return;
    const step = await this.deleteQuietly(markers);
    offerUndo(message, () => this.undo(step));
  }

  /** For toggling, where a notification would be noise. Undo Delete still works. */
  async deleteQuietly(markers: readonly Marker[]): Promise<() => Promise<void>> {
    const deleted = this.userMarkers.delete(markers.map(({ id }) => id));
    // Undo Delete may come before the deletion is stored.
    const step = async (): Promise<void> => (await deleted)();
    if (this.undoSteps.push(step) > MAX_UNDO_STEPS) this.undoSteps.shift();
    setContext('canUndoDelete', true);
    await deleted;
    return step;
  }

  private async undo(step: (() => Promise<void>) | undefined): Promise<void> {
    if (!step) return;
    if (this.undoSteps.includes(step)) this.undoSteps.splice(this.undoSteps.indexOf(step), 1);
    setContext('canUndoDelete', this.undoSteps.length > 0);
    await step();
  }
}

/** @param keptCount how many other markers were selected, but cannot be deleted */
export function describeDeletion(count: number, keptCount: number): string {
  const kept = keptCount > 0 ? ` Kept ${counted(keptCount, 'marker')} that cannot be deleted.` : '';
  return `Deleted ${counted(count, 'marker')}.${kept}`;
}
