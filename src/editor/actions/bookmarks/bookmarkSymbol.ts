import { formatHandle } from '../../../core/elements/handle';
import { memberOf } from '../../../core/elements/member';
import { isUserEditable } from '../../../core/markers/marker';
import type { Workbench } from '../../config/workbench';
import { inform } from '../../host/messages';
import type { ElementModel } from '../../keeping/elements/elementModel';
import { locationsOf } from '../editing/spots';
import type { Bookmarks } from './bookmarks';

/** Sets or removes bookmarks on the names of the symbols at the cursors. */
export async function toggleSymbolBookmarks(
  workbench: Workbench,
  elements: ElementModel,
  bookmarks: Bookmarks,
  args: readonly unknown[],
): Promise<void> {
  const resource = locationsOf(workbench, args, 'selection')[0]?.resource;
  const outline = resource === undefined ? undefined : await elements.outlineOf(resource);
  // The cursors are read again, since the user may have typed while the symbols were on their way.
  const locations = locationsOf(workbench, args, 'selection').filter((location) => location.resource === resource);
  const members = outline ? locations.flatMap((location) => memberOf(location, outline) ?? []) : [];
  const bodies = [...new Set(members.flatMap((member) => outline?.bodyOf(member) ?? []))];
  if (resource === undefined || bodies.length === 0) {
    return void inform(
      'There is no symbol at the cursor. Symbols come from the language’s extension, as in the Outline view.',
    );
  }

  const existing = bookmarks.all(resource).filter((one) => isUserEditable(one) && bookmarks.isActive(one));
  const marked = bodies.map(({ handle, nameRange }) => {
    const symbol = formatHandle(handle);
    return { symbol, range: nameRange, twins: existing.filter(({ attributes }) => attributes.symbol === symbol) };
  });
  const bare = marked.filter(({ twins }) => twins.length === 0);
  if (bare.length === 0) await bookmarks.toggleOff(marked.flatMap(({ twins }) => twins));
  await Promise.all(bare.map(({ symbol, range }) => bookmarks.add({ resource, range }, { symbol })));
}
