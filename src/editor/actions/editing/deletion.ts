import type { Marker } from '../../../core/markers/marker';
import { counted } from '../../../core/text/wording';
import { registerCommands, setContext } from '../../host/commands';
import { Lifetime } from '../../host/lifetime';
import { inform, showError } from '../../host/messages';
import type { UserMarkers } from '../../keeping/userMarkers';
import type { Targets } from '../../views/targets';
import { editableOf } from './editMarker';

const MAX_UNDO_STEPS = 50;

/** Deletes the user's markers without asking, because there is always a way back. */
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
          return this.delete(editable, markers.length - editable.length);
        },
        undoDelete: () => this.undo(this.undoSteps.at(-1)),
      }),
    );
  }

  /** @param keptCount how many more were meant, but cannot be deleted */
  async delete(markers: readonly Marker[], keptCount = 0): Promise<void> {
    if (markers.length === 0) return;
    const step = await this.deleteQuietly(markers);
    const kept = keptCount > 0 ? ` Kept ${counted(keptCount, 'marker')} that cannot be deleted.` : '';
    void inform(`Deleted ${counted(markers.length, 'marker')}.${kept}`, 'Undo').then(
      (undo) => undo && this.undo(step).catch(showError),
    );
  }

  /** For toggling, where a notification would be noise. Undo Delete still works. */
  async deleteQuietly(markers: readonly Marker[]): Promise<() => Promise<void>> {
    const step = await this.userMarkers.delete(markers.map(({ id }) => id));
    if (this.undoSteps.push(step) > MAX_UNDO_STEPS) this.undoSteps.shift();
    setContext('canUndoDelete', true);
    return step;
  }

  private async undo(step: (() => Promise<void>) | undefined): Promise<void> {
    if (!step) return;
    if (this.undoSteps.includes(step)) this.undoSteps.splice(this.undoSteps.indexOf(step), 1);
    setContext('canUndoDelete', this.undoSteps.length > 0);
    await step();
  }
}
