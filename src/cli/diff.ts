import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { inert } from './terminal';

export function diffOf(path: string, before: string, after: string): string {
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(`a/${inert(path)}`, `b/${inert(path)}`, before, after, undefined, undefined, options);
}
