import { attributeText, descriptionOf, Owner, type Marker, type MarkerDraft } from '../../model/markers/marker';

/** A remark about a folder's list of problems as a whole. The store holds it as an unlisted marker on the folder. */
export interface FolderNote {
  readonly message: string;
  /** What a click on it does, such as `markers.checkAgain`. */
  readonly command?: string | undefined;
  /** The command's name, shown after the message. */
  readonly button?: string | undefined;
}

export function draftOfNote({ message, command, button }: FolderNote): MarkerDraft {
  const attributes = { message, ...(command && { command }), ...(button && { button }) };
  return { type: 'marker', attributes, details: { isUnlisted: true } };
}

export function isNote({ owner }: Marker): boolean {
  return owner.startsWith(Owner.note);
}

export function noteOf(marker: Marker): FolderNote {
  const [command, button] = [attributeText(marker, 'command'), attributeText(marker, 'button')];
  return { message: descriptionOf(marker), command, button };
}
