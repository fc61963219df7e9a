import { readFileSync, statSync } from 'node:fs';
import { MAX_CONFIG_BYTES } from '../../core/declarations/configFile';
import { textOf } from '../content/encoding';

/** Another program's configuration. Empty if it cannot be read: that program will say why when it runs. */
export function textAt(path: string, maxBytes = MAX_CONFIG_BYTES): string {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= maxBytes ? (textOf(readFileSync(path), undefined) ?? '') : '';
  } catch {
    return '';
  }
}
