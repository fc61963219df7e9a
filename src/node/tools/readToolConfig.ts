import { readFileSync, statSync } from 'node:fs';
import { MAX_CONFIG_BYTES } from '../../core/declarations/configFile';
import { decode } from '../../core/model/text/charset';

/** Another program's configuration. Empty if it cannot be read: that program will say why when it runs. */
export function readToolConfig(path: string, maxBytes = MAX_CONFIG_BYTES): string {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= maxBytes ? decode(readFileSync(path)) : '';
  } catch {
    return '';
  }
}
