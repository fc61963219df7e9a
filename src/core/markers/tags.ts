import { attributeText, type MarkerDraft } from './marker';

/** An attribute cannot hold a list, so `tags` has commas between them. */
export function tagListOf(marker: MarkerDraft): string[] {
  return (attributeText(marker, 'tags') ?? '').split(',').flatMap((tag) => tag.trim() || []);
}
