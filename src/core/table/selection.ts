import type { Group } from '../listings/group';
import type { Listing } from '../listings/listing';
import type { Marker } from '../markers/marker';
import type { Line } from './rows';

/** Selected rows, by id, so that they outlast any change of order, grouping or filter. */
export class Selection {
  private readonly markerIds = new Set<string>();
  private readonly groupIds = new Set<string>();

  has({ group, marker }: Line): boolean {
    return marker ? this.markerIds.has(marker.id) : this.groupIds.has(group.id);
  }

  set(lines: readonly Line[]): void {
    this.markerIds.clear();
    this.groupIds.clear();
    for (const line of lines) this.add(line);
  }

  toggle(line: Line): void {
    if (!this.has(line)) {
      this.add(line);
      return;
    }
    if (line.marker) this.markerIds.delete(line.marker.id);
    // Deselect the headings above too, or they would still include the row.
    for (let group: Group | undefined = line.group; group; group = group.parent) this.groupIds.delete(group.id);
  }

  /**
   * What an action applies to, in display order, and never what the filters hide. A heading stands for its whole group
   * unless rows under it are selected too, so a range that runs into a group does not take the rest of it.
   */
  markersIn(listing: Listing): readonly Marker[] {
    const touched = new Set<Group | undefined>();
    for (const id of this.markerIds) touched.add(listing.groupOf(id));
    const collect = (group: Group): readonly Marker[] => {
      const below = touched.has(group)
        ? group.markers().filter(({ id }) => this.markerIds.has(id))
        : group.children.flatMap(collect);
      return below.length === 0 && this.groupIds.has(group.id) ? group.markers() : below;
    };
    return collect(listing.root);
  }

  private add({ group, marker }: Line): void {
    if (marker) this.markerIds.add(marker.id);
    else this.groupIds.add(group.id);
  }
}
